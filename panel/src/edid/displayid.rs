//! DisplayID 1.x and 2.0 sections, as EDID extension blocks.

use super::dtd::{polarity, Timing};
use super::{sum, BLOCK};
use crate::{Mode, RefreshRange};

pub const EXTENSION_TAG: u8 = 0x70;

/// The extension tag, then version, length, product type and extension count.
const HEADER: usize = 5;
/// What is left of a block after its header and its two checksums.
const MAX_PAYLOAD: usize = BLOCK - HEADER - 2;
const TIMING_SIZE: usize = 20;

/// Data block tags.
const TYPE_1_TIMINGS: u8 = 0x03;
const TYPE_7_TIMINGS: u8 = 0x22;
const DYNAMIC_RANGE: u8 = 0x25;
const ADAPTIVE_SYNC: u8 = 0x2b;

const INTERLACED: u8 = 0x10;
const POSITIVE: u32 = 0x8000;

/// What one section says.
#[derive(Default)]
pub struct Section {
    pub timings: Vec<Timing>,
    pub adaptive_sync: Option<RefreshRange>,
    pub faults: Vec<&'static str>,
}

pub fn decode(block: &[u8; BLOCK]) -> Section {
    let mut section = Section::default();
    let length = usize::from(block[2]);
    if length > MAX_PAYLOAD {
        section
            .faults
            .push("its DisplayID section claims to be longer than the block");
    } else if sum(&block[1..=HEADER + length]) != 0 {
        section
            .faults
            .push("its DisplayID section has a bad checksum");
    }
    let mut rest = &block[HEADER..HEADER + length.min(MAX_PAYLOAD)];
    while let [tag, revision, size, after @ ..] = rest {
        let Some((data, next)) = after.split_at_checked(usize::from(*size)) else {
            section
                .faults
                .push("a DisplayID data block runs past the end of its section");
            break;
        };
        // Later revisions lengthen each descriptor, and say by how much in these bits.
        let extra = usize::from(revision >> 4 & 7);
        match (*tag, data) {
            (TYPE_1_TIMINGS, _) => section.timings.extend(
                data.chunks_exact(TIMING_SIZE)
                    .map(|bytes| timing(bytes, 10)),
            ),
            (TYPE_7_TIMINGS, _) => {
                section.timings.extend(
                    data.chunks_exact(TIMING_SIZE + extra)
                        .map(|bytes| timing(bytes, 1)),
                );
            }
            (DYNAMIC_RANGE, &[_, _, _, _, _, _, min, max, flags, ..]) => {
                section
                    .adaptive_sync
                    .get_or_insert(refresh_range(min, max, flags, 0));
            }
            (ADAPTIVE_SYNC, &[_, _, min, max, top, ..]) => {
                section.adaptive_sync = Some(refresh_range(min, max, top, 1))
            }
            _ => {}
        }
        rest = next;
    }
    section
}

fn refresh_range(min: u8, max_low: u8, max_high: u8, max_offset: u32) -> RefreshRange {
    RefreshRange {
        min_hz: min.into(),
        max_hz: u32::from(u16::from_le_bytes([max_low, max_high & 3])) + max_offset,
    }
}

/// Reads a type I or type VII timing. They differ in the unit of the clock, and store every number less one.
fn timing(bytes: &[u8], clock_unit_khz: u32) -> Timing {
    let word = |at: usize| u32::from(u16::from_le_bytes([bytes[at], bytes[at + 1]]));
    let axis = |at: usize| {
        let (active, blank) = (word(at) + 1, word(at + 2) + 1);
        [
            active,
            (word(at + 4) & !POSITIVE) + 1,
            word(at + 6) + 1,
            active + blank,
        ]
    };
    let clock = (word(0) | u32::from(bytes[2]) << 16) + 1;
    let mut mode = Mode::new(axis(4), axis(12), clock * clock_unit_khz);
    mode.h_polarity = polarity(word(8) & POSITIVE != 0);
    mode.v_polarity = polarity(word(16) & POSITIVE != 0);
    Timing {
        mode,
        interlaced: bytes[3] & INTERLACED != 0,
    }
}
