//! Finds the lanes' ports.

use crate::engine::{Dut, Port};

/// The ports named `{prefix}0{suffix}`, `{prefix}1{suffix}` and so on.
pub(super) fn numbered(dut: &Dut, prefix: &str, suffix: &str) -> Vec<Port> {
    let names = (0..).map(|index| format!("{prefix}{index}{suffix}"));
    names
        .take_while(|name| dut.has(name))
        .map(|name| dut.port(name))
        .collect()
}

pub(super) struct LanePorts {
    pub clocks: Vec<Port>,
    /// For each symbol of a clock, each lane's bits.
    pub raw: Vec<Vec<Port>>,
}

impl LanePorts {
    pub fn new(dut: &Dut) -> Self {
        let symbols = 0..numbered(dut, "raw_0_", "").len();
        Self {
            clocks: numbered(dut, "lane_clock_", ""),
            raw: symbols
                .map(|symbol| numbered(dut, "raw_", &format!("_{symbol}")))
                .collect(),
        }
    }

    pub fn symbols(&self) -> usize {
        self.raw.len()
    }
}
