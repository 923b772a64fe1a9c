//! The self test's video, in plain Rust.

/// Pixels in a line.
pub const WIDTH: usize = 32;
/// Lines in a picture.
pub const HEIGHT: usize = 16;
/// Pixel times in a line.
pub const H_TOTAL: usize = 64;
/// Lines in a frame.
pub const V_TOTAL: usize = 24;
/// The length of each porch before a sync pulse, and of the pulse.
pub const SYNC: usize = 2;
/// Symbol times in a line.
pub const LINE_SYMBOLS: usize = 96;
/// The pictures take turns, so that every frame is overdriven.
pub const PICTURES: usize = 3;
/// How much brighter each picture is than the one before.
pub(super) const BRIGHTENING: usize = 341;

/// The 10-bit red, green and blue of one pixel: a ramp across, a ramp down, and a mixture of the two.
pub fn pixel(picture: usize, x: usize, y: usize) -> [u16; 3] {
    let red = (33 * x + BRIGHTENING * picture) % 1024;
    let green = (68 * y + x % 4 + BRIGHTENING * picture) % 1024;
    [red, green, 1023 - (red ^ green)].map(|level| level as u16)
}
