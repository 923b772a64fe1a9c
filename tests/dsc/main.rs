//! The DSC encoder, the gateware's decoder and the `dsc` command.

mod command;
mod encoder;
mod exactness;
mod faults;
mod files;
mod pacing;
mod pictures;
mod rig;
mod vectors;
