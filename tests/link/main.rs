//! The main link, from raw bits to pixels, and the source model that feeds it.

mod deskew;
mod fifo;
mod lane;
mod rig;
mod source;
mod stream;
mod sweep;
mod vectors;
