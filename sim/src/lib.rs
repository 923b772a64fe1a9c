//! Source, LCD and memory models and the two simulation engines of edp-tcon.
//!
//! What this page lists is the stable interface. The hidden modules serve the command and this project's tests, and
//! change without notice.

#[doc(hidden)]
pub mod bench;
#[doc(hidden)]
pub mod dsc;
#[doc(hidden)]
pub mod engine;
#[doc(hidden)]
pub mod files;
#[doc(hidden)]
pub mod glass;
#[doc(hidden)]
pub mod lcd;
#[doc(hidden)]
pub mod memory;
#[doc(hidden)]
pub mod overdrive;
#[doc(hidden)]
pub mod replay;
#[doc(hidden)]
pub mod run;
#[doc(hidden)]
pub mod source;
#[doc(hidden)]
pub mod system;
#[doc(hidden)]
pub mod trace;

pub use engine::{Dut, Engine, Port};
