//! Each clock's speed and critical path, from nextpnr's report.

use super::netlist::Netlist;
use super::ClockTarget;
use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fmt;

/// How fast one clock can run.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ClockTiming {
    /// The clock's port or net.
    pub name: String,
    /// What it is constrained to.
    pub target_mhz: f64,
    /// What its slowest path allows. `None` if no path both starts and ends on this clock.
    pub achieved_mhz: Option<f64>,
    /// Whether that is enough.
    pub met: bool,
    /// The slowest path, from register to register.
    pub critical_path: Vec<PathStep>,
}

/// A register, a memory, a LUT or a whole carry chain on a path.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PathStep {
    /// A register's or memory's name in the Rust source, or the kind of logic.
    pub through: String,
    /// Nanoseconds on the wire that leads to it.
    pub routing_ns: f64,
    /// Nanoseconds inside it.
    pub logic_ns: f64,
}

/// What `nextpnr --report` writes.
#[derive(Deserialize)]
pub(super) struct Routed {
    pub utilization: BTreeMap<String, Sites>,
    fmax: BTreeMap<String, Frequency>,
    critical_paths: Vec<Path>,
}

#[derive(Deserialize)]
pub(super) struct Sites {
    pub used: u64,
}

#[derive(Deserialize)]
struct Frequency {
    achieved: f64,
    constraint: f64,
}

#[derive(Deserialize)]
struct Path {
    from: String,
    to: String,
    path: Vec<Segment>,
}

#[derive(Deserialize)]
struct Segment {
    #[serde(rename = "type")]
    kind: String,
    delay: f64,
    to: Pin,
}

#[derive(Deserialize)]
struct Pin {
    cell: String,
    port: String,
}

const CARRY: &str = "carry chain";

fn hundredths(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}

impl Routed {
    /// The timing of each of `constraints`. It is an error if nextpnr timed a clock against anything else.
    pub fn clocks(
        &self,
        constraints: &[ClockTarget],
        netlist: &Netlist,
    ) -> Result<Vec<ClockTiming>> {
        let mut clocks: Vec<_> = constraints.iter().map(ClockTiming::idle).collect();
        for (name, frequency) in &self.fmax {
            let mut net = name.as_str();
            for added in ["_$glb_clk", "$TRELLIS_IO_IN", "$SB_IO_IN"] {
                net = net.trim_end_matches(added);
            }
            let wire = netlist.wire(net.trim_start_matches("$glbnet$"));
            let is_this = |target: &ClockTarget| {
                let obeyed = (frequency.constraint / target.mhz - 1.0).abs() < 0.005;
                obeyed && wire.is_some() && netlist.wire(&target.net) == wire
            };
            let index = constraints.iter().position(is_this).with_context(|| {
                let mhz = frequency.constraint;
                format!(
                    "nextpnr timed the clock {name} at {mhz:.2} MHz, which is not its constraint"
                )
            })?;
            let on_this = |edge: &str| edge.split_once(' ').is_some_and(|(_, net)| net == name);
            let mut paths = self.critical_paths.iter();
            let path = paths.find(|path| on_this(&path.from) && on_this(&path.to));
            let clock = &mut clocks[index];
            clock.achieved_mhz = Some(hundredths(frequency.achieved));
            clock.met = frequency.achieved >= clock.target_mhz;
            clock.critical_path = path.map(|path| path.steps(netlist)).unwrap_or_default();
        }
        Ok(clocks)
    }
}

impl Path {
    fn steps(&self, netlist: &Netlist) -> Vec<PathStep> {
        let mut steps: Vec<PathStep> = Vec::new();
        let mut routing_ns = 0.0;
        for segment in &self.path {
            let through = match segment.kind.as_str() {
                "clk-to-q" | "setup" | "source" | "logic" => segment.name(netlist),
                _ => {
                    routing_ns += segment.delay;
                    continue;
                }
            };
            match steps.last_mut() {
                Some(last) if through == CARRY && last.through == CARRY && routing_ns < 0.01 => {
                    last.logic_ns += segment.delay;
                }
                _ => steps.push(PathStep {
                    through,
                    routing_ns: hundredths(routing_ns),
                    logic_ns: segment.delay,
                }),
            }
            routing_ns = 0.0;
        }
        for step in &mut steps {
            step.logic_ns = hundredths(step.logic_ns);
        }
        steps
    }
}

impl Segment {
    fn name(&self, netlist: &Netlist) -> String {
        // nextpnr adds cells of its own only at the ends of carry chains.
        let Some(index) = netlist.find(&self.to.cell) else {
            return CARRY.to_owned();
        };
        let cell = &netlist.cells[index];
        match cell.kind.as_str() {
            // An iCE40 logic cell is named for its LUT, even where the path uses its flip-flop.
            "SB_LUT4" if self.kind != "logic" => {
                let output = cell.port("O").next();
                let mut cells = netlist.cells.iter();
                let register = cells.position(|cell| cell.port("D").next() == output);
                netlist.label(register.unwrap_or(index))
            }
            "SB_LUT4" if self.to.port == "COUT" => CARRY.to_owned(),
            "LUT4" | "SB_LUT4" | "PFUMX" | "L6MUX21" => "LUT".to_owned(),
            "CCU2C" | "SB_CARRY" => CARRY.to_owned(),
            "MULT18X18D" => "multiplier".to_owned(),
            _ => netlist.label(index),
        }
    }
}

impl ClockTiming {
    fn idle(constraint: &ClockTarget) -> Self {
        Self {
            name: constraint.net.trim_start_matches("core.").replace('$', "_"),
            target_mhz: constraint.mhz,
            achieved_mhz: None,
            met: true,
            critical_path: Vec::new(),
        }
    }
}

/// Prints the critical path.
impl fmt::Display for ClockTiming {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "Critical path of {}, in ns", self.name)?;
        writeln!(f, "   wire  logic  total")?;
        let mut total = 0.0;
        for step in &self.critical_path {
            let (wire, logic) = (step.routing_ns, step.logic_ns);
            total += wire + logic;
            writeln!(f, "{wire:>7.2}{logic:>7.2}{total:>7.2}  {}", step.through)?;
        }
        Ok(())
    }
}
