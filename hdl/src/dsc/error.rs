//! What can go wrong with compressed video.

use crate::kit::prelude::*;

/// Why compressed video is not being shown exactly.
#[signal_type]
pub enum DscError {
    /// Nothing is wrong.
    None,
    /// Compressed video came before any picture parameter set (PPS).
    NoPps,
    /// A PPS packet failed its parity check or was short, or its fields contradict each other.
    CorruptPps,
    /// The PPS asks for a version, format, bit rate, width or slice count that this build does not have.
    UnsupportedPps,
    /// The picture's size in the PPS is not that of the main stream attributes.
    WrongSize,
    /// A line had too few bytes for its chunks.
    ShortLine,
    /// A frame had too few lines, or the next began before it could be finished.
    ShortFrame,
    /// A slice has bits that no encoder writes.
    DamagedSlice,
    /// A slice needed bits that had not arrived.
    Underrun,
    /// Lines came faster than they could be decoded, or a slice's buffer overflowed.
    Overrun,
}
