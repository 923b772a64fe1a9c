//! The main link on lane 0's clock: deskew, descrambling and deframing, as far as line data.

mod attribute_bytes;
mod attributes;
mod blanking;
mod classifier;
mod compactor;
mod crossings;
mod deframer;
mod descrambler;
mod deskew;
mod lane_buffer;
mod lanes;
mod lookahead;
mod markers;
mod route;
mod schedule;
mod shape;
mod sorter;
mod status;
mod stream_decoder;
mod symbol;
mod vb_id;

pub use attributes::AttributeReader;
pub use blanking::{BlankingReader, StreamState};
pub use classifier::{Classifier, Reading};
pub use compactor::Compactor;
pub use crossings::{SettingsCrossing, StatusCrossing};
pub use deframer::{Deframer, Framing};
pub use descrambler::Descrambler;
pub use deskew::{Alignment, DeskewControl};
pub use lane_buffer::LaneBuffer;
pub use lanes::Lanes;
pub use markers::{Marker, MarkerFinder};
pub use sorter::{AttributeWord, WordSorter};
pub use status::{ActiveLanes, LaneReport, LinkReport, LinkSettings};
pub use stream_decoder::StreamDecoder;
pub use symbol::{Kind, Payload, Slot};
