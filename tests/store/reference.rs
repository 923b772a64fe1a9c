//! Overdrive as the manual states it, in floating point.

use crate::video::Frame;
use edp_tcon_panel::{DriveTable, Grid};
use rand::prelude::*;

/// A table with no pattern, and many levels at the ends of the range, so that any wrong corner or weight shows.
pub fn wild_table(grid: Grid, seed: u64) -> DriveTable {
    let mut random = SmallRng::seed_from_u64(seed);
    DriveTable::from_fn(grid, |_, _, _| {
        random.gen_range(-30..286).clamp(0, 255) as u8
    })
}

fn drive(table: &DriveTable, colour: usize, previous: u16, current: u16) -> u16 {
    let spacing = 256.0 / (table.grid().points() - 1) as f64;
    let (y, x) = (f64::from(previous) / spacing, f64::from(current) / spacing);
    let corner = |down, across| match table.level(colour, y as usize + down, x as usize + across) {
        255 => 256.0,
        level => f64::from(level),
    };
    let (y, x) = (y.fract(), x.fract());
    let level = (1.0 - x.max(y)) * corner(0, 0)
        + (x - y).max(0.0) * corner(0, 1)
        + (y - x).max(0.0) * corner(1, 0)
        + x.min(y) * corner(1, 1);
    level.round().min(255.0) as u16
}

pub fn overdriven(table: &DriveTable, threshold: u8, previous: &Frame, current: &Frame) -> Frame {
    let sample = |colour, previous: u16, current: u16| {
        if (previous / 4).abs_diff(current / 4) <= threshold.into() {
            return current;
        }
        4 * drive(table, colour, previous / 4, current / 4) + current % 4
    };
    let pixels = previous.iter().zip(current);
    let pixel = |(a, b): (&[u16; 3], &[u16; 3])| [0, 1, 2].map(|c| sample(c, a[c], b[c]));
    pixels.map(pixel).collect()
}
