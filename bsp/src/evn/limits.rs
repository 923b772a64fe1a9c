//! Which of a panel's modes and features the board can have.

use anyhow::{bail, Result};
use edp_tcon_panel::{
    text, Depth, Frc, LaneCount, LinkConfig, LinkRate, Mode, Panel, Pixels, Polarity, Symbols,
};

const FASTEST_LINK: LinkConfig = LinkConfig {
    lanes: LaneCount::Four,
    rate: LinkRate::Hbr,
};
/// Two pixels a clock, on pins that are good for 150 MHz, with room for the PLL's steps.
const FASTEST_PIXEL_CLOCK_KHZ: u32 = 290_000;
/// The pixel clock's PLL cannot divide further.
const SLOWEST_PIXEL_CLOCK_KHZ: u32 = 9_000;

/// Why the board cannot carry `mode`, if it cannot.
fn obstacle(mode: &Mode, depth: Depth) -> Option<String> {
    let (needed, capacity) = (mode.payload_bps(depth), FASTEST_LINK.capacity_bps());
    let (slowest, fastest) = (SLOWEST_PIXEL_CLOCK_KHZ, FASTEST_PIXEL_CLOCK_KHZ);
    if needed > capacity {
        let [needed, capacity] = [needed, capacity].map(|bps| bps as f64 / 1e9);
        Some(format!(
            "it needs {needed:.2} Gb/s, and the board's fastest link, {FASTEST_LINK}, carries {capacity:.2}"
        ))
    } else if !(slowest..=fastest).contains(&mode.pixel_clock_khz) {
        let [clock, slowest, fastest] =
            [mode.pixel_clock_khz, slowest, fastest].map(|khz| f64::from(khz) / 1e3);
        Some(format!(
            "its pixel clock is {clock} MHz, and the board's video port takes {slowest} to {fastest}"
        ))
    } else {
        None
    }
}

/// An EDID that offers only `panel`'s modes.
fn edid_for(panel: &Panel) -> Result<Vec<u8>> {
    let mut profile = format!("bpc = {}\n", panel.depth);
    for mode in &panel.modes {
        profile += &format!("[[mode]]\npixel_clock_khz = {}\n", mode.pixel_clock_khz);
        for (axis, [active, front, sync, total], polarity) in [
            (
                'h',
                [mode.h_active, mode.h_front, mode.h_sync, mode.h_total],
                mode.h_polarity,
            ),
            (
                'v',
                [mode.v_active, mode.v_front, mode.v_sync, mode.v_total],
                mode.v_polarity,
            ),
        ] {
            let polarity = if polarity == Polarity::Positive {
                "positive"
            } else {
                "negative"
            };
            profile += &format!(
                "{axis}_active = {active}\n{axis}_front = {front}\n{axis}_sync = {sync}\n\
                 {axis}_total = {total}\n{axis}_polarity = '{polarity}'\n"
            );
        }
    }
    Ok(Panel::from_toml(&profile)?.edid)
}

/// `panel` as the board can be it, in its native mode or the one at `refresh_hz`, with a note for each loss.
pub(super) fn cut_down(panel: &Panel, refresh_hz: Option<f64>) -> Result<(Panel, Vec<String>)> {
    let wanted = *refresh_hz.map_or(Ok(panel.native()), |hz| panel.mode_at(hz))?;
    let mut board = panel.clone();
    board
        .modes
        .retain(|mode| obstacle(mode, panel.depth).is_none());
    if let Some(obstacle) = obstacle(&wanted, panel.depth) {
        let others = match board.modes[..] {
            [] => "It can carry none of this panel's modes; the largest common one that it can is 2560x1600 at 60 Hz, \
                   with 8 bits a colour"
                .to_owned(),
            _ => format!("It can carry {}: choose one with --refresh", text::either(&board.modes)),
        };
        bail!("ecp5-5g-evn cannot carry {wanted}: {obstacle}. {others}");
    }

    let mut notes = Vec::new();
    if refresh_hz.is_some() {
        board.modes = vec![wanted];
    }
    if board.modes != panel.modes {
        (board.edid, board.adaptive_sync) = (edid_for(&board)?, None);
        notes.push(format!(
            "the board serves its own EDID, with only {}",
            text::either(&board.modes)
        ));
    }
    if board.overdrive.take().is_some() | board.psr.take().is_some() {
        notes.push(
            "the board has no RAM for a frame store, so no overdrive or self refresh".to_owned(),
        );
    }
    if board.dsc.take().is_some() {
        notes.push("the board offers no DSC".to_owned());
    }
    if board.glass_depth > Depth::Eight {
        (board.glass_depth, board.frc) = (Depth::Eight, Frc::Full);
        notes.push("the video port has 8 bits a colour, so deeper video is dithered".to_owned());
    }
    board.link.lanes = FASTEST_LINK.lanes;
    board.link.rates = vec![LinkRate::Rbr, FASTEST_LINK.rate];
    (board.symbols, board.pixels) = (Symbols::Two, Pixels::Two);
    (board.time_scale, board.bist_pin) = (1, true);
    Ok((board, notes))
}
