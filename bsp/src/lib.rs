//! Boards and the Yosys and nextpnr flow for edp-tcon.

mod flow;

#[doc(hidden)]
pub use flow::netlist;
pub use flow::{Area, Cells, ClockTiming, Design, PathStep, Report, Usage, DEFAULT_SEED};
