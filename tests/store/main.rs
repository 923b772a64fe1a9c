//! The frame CRC, the frame store, overdrive and self refresh.

mod bench;
mod command;
mod crc;
mod external;
mod files;
mod memory;
mod overdrive;
mod psr;
mod reference;
mod video;
