//! The frame CRC of DPCD 240h to 245h.

mod colour;
mod frame;

pub use frame::FrameChecksum;
