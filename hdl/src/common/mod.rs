//! Memories and clock crossings that every layer uses.

mod ram;
mod snapshot;
mod synchroniser;

pub use ram::{Ram, RamStyle};
pub use snapshot::Snapshot;
pub use synchroniser::Synchroniser;
