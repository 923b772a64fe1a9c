//! The timing controller as one block.

mod config;
mod policy;
mod ports;
mod scanout;
mod top;

pub use config::PipelineConfig;
pub use ports::{BacklightDrive, GlassDrive, PanelPins, Showing, StrobeWrite};
pub use top::PanelPipeline;
