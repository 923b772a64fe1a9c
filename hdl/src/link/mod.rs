//! The main link, from deskewed symbols to line data.

mod status;
mod symbol;

pub use status::{ActiveLanes, LaneReport, LinkReport, LinkSettings};
pub use symbol::{Kind, Payload, Slot};
