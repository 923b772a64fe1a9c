//! The frame CRC, the frame store, overdrive and self refresh.

mod crc;
mod video;
