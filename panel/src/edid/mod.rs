//! EDID: finding the bytes in a file, reading them, and generating them.

mod displayid;
mod dtd;
mod forms;
mod generate;
mod hex;
mod parse;

pub use forms::{extract, is_in};
pub use generate::generate;
pub use parse::Edid;

const BLOCK: usize = 128;
/// The base block and the 255 extensions that it can declare.
const MAX_BYTES: usize = 256 * BLOCK;
const HEADER: [u8; 8] = [0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00];

/// Offsets in the base block.
const VIDEO_INPUT: usize = 0x14;
const FEATURES: usize = 0x18;
const DESCRIPTORS: std::ops::Range<usize> = 0x36..0x7e;
const EXTENSION_COUNT: usize = 0x7e;

/// The bit of the features byte that allows any refresh within the range limits.
const CONTINUOUS_FREQUENCY: u8 = 0x01;

/// Display descriptor tags.
const PRODUCT_NAME: u8 = 0xfc;
const RANGE_LIMITS: u8 = 0xfd;

/// The sum of `bytes`, which is zero for a block or section with a good checksum.
fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, &byte| sum.wrapping_add(byte))
}
