//! The main link, from raw bits to pixels, and the source model that feeds it.

mod rig;
mod sweep;
