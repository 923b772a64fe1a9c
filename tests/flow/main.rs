//! The tools, the Yosys and nextpnr flow, and the boards.

mod boards;
mod command;
mod cu;
mod evn;
mod export;
mod fit;
mod foreign;
mod selftest;
mod serdes_reset;
mod serial;
#[cfg(unix)]
mod tools;
