//! Files that users bring and take away.

mod output;

pub use output::OutputFolder;
