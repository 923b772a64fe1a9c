//! Files that users bring and take away.

mod capture;
mod output;
mod picture;

pub use capture::{Capture, CaptureOptions, Radix};
pub use output::OutputFolder;
pub use picture::{Picture, PictureFormat};
