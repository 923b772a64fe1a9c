//! The tools, the Yosys and nextpnr flow, and the boards.

mod selftest;
mod serial;
