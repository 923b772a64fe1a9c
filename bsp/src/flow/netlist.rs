//! A flat netlist, read from Yosys's JSON.

use anyhow::{Context, Result};
use serde::Deserialize;
use std::collections::{BTreeMap, HashMap};

/// One bit of a wire.
pub type Wire = u32;

/// What a pin is tied to.
#[derive(Clone, Debug, Deserialize, PartialEq)]
#[serde(untagged)]
pub enum Bit {
    /// A wire.
    Wire(Wire),
    /// `0`, `1`, `x` or `z`.
    Constant(String),
}

impl Bit {
    /// The wire, unless this is a constant.
    pub fn wire(&self) -> Option<Wire> {
        match self {
            Self::Wire(wire) => Some(*wire),
            Self::Constant(_) => None,
        }
    }
}

/// An instance of a primitive.
#[derive(Debug, Deserialize)]
pub struct Cell {
    /// Its instance name.
    #[serde(skip)]
    pub name: String,
    /// Which primitive.
    #[serde(rename = "type")]
    pub kind: String,
    /// What each port is tied to.
    pub connections: BTreeMap<String, Vec<Bit>>,
    #[serde(default)]
    port_directions: BTreeMap<String, String>,
}

/// The clock pins of registers and memories.
const CLOCK_PINS: [&str; 9] = [
    "CLK", "CLKA", "CLKB", "CLKR", "CLKW", "CLK0", "WCK", "RCLK", "WCLK",
];

impl Cell {
    /// The wires on one port.
    pub fn port<'a>(&'a self, name: &str) -> impl Iterator<Item = Wire> + 'a {
        let bits = self.connections.get(name).into_iter().flatten();
        bits.filter_map(Bit::wire)
    }

    fn wires<'a>(&'a self, direction: &'a str) -> impl Iterator<Item = Wire> + 'a {
        let ports = self.port_directions.iter();
        let ports = ports.filter(move |(_, way)| *way == direction);
        ports.flat_map(|(name, _)| self.port(name))
    }

    /// Every wire that it reads.
    pub fn inputs(&self) -> impl Iterator<Item = Wire> + '_ {
        self.wires("input")
    }

    /// Every wire that it drives.
    pub fn outputs(&self) -> impl Iterator<Item = Wire> + '_ {
        self.wires("output")
    }

    pub(super) fn clocks(&self) -> impl Iterator<Item = Wire> + '_ {
        let ice40 = self.kind.starts_with("SB_DFF").then_some("C");
        let pins = CLOCK_PINS.into_iter().chain(ice40);
        pins.flat_map(|pin| self.port(pin))
    }
}

#[derive(Deserialize)]
struct Named {
    bits: Vec<Bit>,
    direction: Option<String>,
}

#[derive(Deserialize)]
struct Top {
    ports: BTreeMap<String, Named>,
    cells: BTreeMap<String, Cell>,
    netnames: BTreeMap<String, Named>,
}

#[derive(Deserialize)]
struct File {
    modules: HashMap<String, Top>,
}

/// One flattened module.
pub struct Netlist {
    /// Its cells, in the order of their names.
    pub cells: Vec<Cell>,
    /// The port that each input wire belongs to.
    pub inputs: BTreeMap<Wire, String>,
    /// The port that each output wire belongs to.
    pub outputs: BTreeMap<Wire, String>,
    /// The index of the cell that drives each wire.
    pub drivers: HashMap<Wire, usize>,
    wires: BTreeMap<String, Named>,
    registers: HashMap<Wire, String>,
}

fn by_wire<'a, C: FromIterator<(Wire, String)>>(
    named: impl Iterator<Item = (&'a String, &'a Named)>,
) -> C {
    let wires = |(name, named): (&'a String, &'a Named)| {
        let wires = named.bits.iter().filter_map(Bit::wire);
        wires.map(|wire| (wire, name.clone()))
    };
    named.flat_map(wires).collect()
}

impl Netlist {
    /// Reads the module `top` from the output of `write_json`.
    pub fn parse(json: &str, top: &str) -> Result<Self> {
        let mut file: File = serde_json::from_str(json).context("cannot read Yosys's netlist")?;
        let module = file.modules.remove(top);
        let module = module.with_context(|| format!("Yosys's netlist has no module {top}"))?;
        let ports = |way| {
            let ports = module.ports.iter();
            by_wire(ports.filter(|(_, port)| port.direction.as_deref() == Some(way)))
        };
        let (inputs, outputs) = (ports("input"), ports("output"));
        let cells = module.cells.into_iter();
        let cells: Vec<_> = cells.map(|(name, cell)| Cell { name, ..cell }).collect();
        let driven = cells.iter().enumerate();
        let driven = driven.flat_map(|(index, cell)| cell.outputs().map(move |wire| (wire, index)));
        let names = module.netnames.iter();
        Ok(Self {
            drivers: driven.collect(),
            registers: by_wire(names.filter(|(name, _)| name.ends_with("$q"))),
            wires: module.netnames,
            cells,
            inputs,
            outputs,
        })
    }

    /// The lowest bit of the wire called `name`.
    pub fn wire(&self, name: &str) -> Option<Wire> {
        self.wires.get(name)?.bits.first()?.wire()
    }

    /// The cell called `name`, or the one that nextpnr made a cell of that name from.
    pub(super) fn find(&self, name: &str) -> Option<usize> {
        let ends = name.rmatch_indices(['$', '_']).map(|(end, _)| end);
        [name.len()].into_iter().chain(ends).find_map(|end| {
            let by_name = |cell: &Cell| cell.name.as_str().cmp(&name[..end]);
            self.cells.binary_search_by(by_name).ok()
        })
    }

    /// What the Rust source calls a register or memory, such as `link.lanes[0].word`.
    pub fn label(&self, cell: usize) -> String {
        let cell = &self.cells[cell];
        let register = cell.port("Q").find_map(|q| self.registers.get(&q));
        let output = || cell.port("Q").find_map(|q| self.outputs.get(&q));
        let name = register.or_else(output).unwrap_or(&cell.name);
        // A cell that Yosys named itself may still hold the path of its block.
        let name = name.trim_start_matches("$flatten\\").replace('\\', "");
        let name = name.trim_start_matches("core.").trim_end_matches("$q");
        let mut parts = Vec::new();
        for part in name.split('.') {
            if part.starts_with('$') || part.starts_with(|c: char| c.is_ascii_digit()) {
                parts.extend(part.starts_with('$').then(|| format!("({})", cell.kind)));
                break;
            }
            let mut pieces = part.split('$');
            let row = pieces.next().unwrap_or_default().to_owned();
            parts.push(pieces.fold(row, |row, index| format!("{row}[{index}]")));
        }
        parts.join(".")
    }
}
