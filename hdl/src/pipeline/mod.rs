//! The timing controller as one block.

mod config;
mod drivers;
mod policy;
mod ports;
mod scanout;
mod stored;
mod top;

pub use config::PipelineConfig;
pub use ports::{BacklightDrive, GlassDrive, PanelPins, Showing, StrobeWrite};
pub use top::PanelPipeline;
