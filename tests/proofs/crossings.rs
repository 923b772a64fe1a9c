//! Finds, in the netlist, every clock crossing that is not through a `Synchroniser`, a `Snapshot` or a `Ram`.

use edp_tcon_bsp::netlist::{Netlist, Wire};
use edp_tcon_hdl::kit::{to_verilog, Module};
use edp_tcon_toolchain::{run, Tool};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::fs;
use std::rc::Rc;

/// The domain of an input that is on no clock.
const ASYNCHRONOUS: &str = "no clock";

/// The clocks that a wire depends on, each with one register or pin that is on it.
type Origins = Rc<BTreeMap<String, String>>;

/// A sentence for each unsafe crossing in `module`.
///
/// `inputs` pairs the start of an input's name with its clock; the first match counts. Other inputs are asynchronous.
pub fn faults(module: &Module, inputs: &[(&str, &str)]) -> Vec<String> {
    faults_in(&to_verilog(module, "top"), module, inputs)
}

/// The same for an altered copy of `module`'s Verilog.
pub fn faults_in(verilog: &str, module: &Module, inputs: &[(&str, &str)]) -> Vec<String> {
    let netlist = flatten(verilog);
    let register = |path: String| netlist.drivers[&netlist.wire(&format!("{path}$q")).unwrap()];
    let registers = |kind: &str, name: &str| -> HashSet<_> {
        let blocks = instances(module, "core", kind).into_iter();
        blocks
            .map(|path| register(format!("{path}.{name}")))
            .collect()
    };
    let first_stages = registers("Synchroniser", "metastable");
    let guarded = registers("Snapshot", "received");

    let mut tracer = Tracer {
        netlist: &netlist,
        inputs,
        known: HashMap::new(),
    };
    let mut faults = BTreeSet::new();
    for (index, cell) in netlist.cells.iter().enumerate() {
        let Some(clock) = tracer.clock(index) else {
            continue;
        };
        let name = netlist.label(index);
        let clock_pin = cell.port("CLK").next();
        for wire in cell.inputs().filter(|&wire| Some(wire) != clock_pin) {
            let driver = netlist.drivers.get(&wire).copied();
            let is_direct = driver.is_none_or(|driver| tracer.clock(driver).is_some());
            for (other, source) in tracer.origins(wire).iter() {
                let is_held =
                    guarded.contains(&index) && *source == name.replace("received", "held");
                if *other == clock || is_held || (first_stages.contains(&index) && is_direct) {
                    continue;
                }
                let how = match first_stages.contains(&index) {
                    true => "through logic that may glitch",
                    false => "with no synchroniser",
                };
                faults.insert(format!(
                    "{source} on {other} reaches {name} on {clock} {how}"
                ));
            }
        }
    }
    for (&wire, output) in &netlist.outputs {
        let origins = tracer.origins(wire);
        if origins.len() > 1 {
            faults.insert(format!("the output {output} mixes {origins:?}"));
        }
    }
    faults.into_iter().collect()
}

fn flatten(verilog: &str) -> Netlist {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("top.v"), verilog).unwrap();
    let script =
        "read_verilog top.v; hierarchy -check -top top; proc -norom; opt_expr -fine; flatten; write_json top.json";
    let mut yosys = Tool::Yosys.command().unwrap();
    run(yosys.current_dir(&folder).args(["-q", "-p", script])).unwrap();
    let json = fs::read_to_string(folder.path().join("top.json")).unwrap();
    Netlist::parse(&json, "top").unwrap()
}

/// The path of every block of one kind.
fn instances(module: &Module, path: &str, kind: &str) -> Vec<String> {
    let below =
        |(name, child): &(String, Module)| instances(child, &format!("{path}.{name}"), kind);
    let own = (module.kind == kind).then(|| path.to_owned());
    module.children.iter().flat_map(below).chain(own).collect()
}

/// Follows wires back through logic. A memory's read depends on its address alone: its words are the crossing.
struct Tracer<'a> {
    netlist: &'a Netlist,
    inputs: &'a [(&'a str, &'a str)],
    known: HashMap<usize, Origins>,
}

impl Tracer<'_> {
    /// The clock of a register or of a memory's write port.
    fn clock(&self, cell: usize) -> Option<String> {
        let wire = self.netlist.cells[cell].port("CLK").next()?;
        let port = self.netlist.inputs.get(&wire).cloned();
        Some(port.unwrap_or_else(|| panic!("{} has a derived clock", self.netlist.label(cell))))
    }

    fn origins(&mut self, wire: Wire) -> Origins {
        let netlist = self.netlist;
        if let Some(pin) = netlist.inputs.get(&wire) {
            let declared = self.inputs.iter().find(|(start, _)| pin.starts_with(start));
            let clock = declared.map_or(ASYNCHRONOUS, |(_, clock)| clock);
            return Rc::new([(clock.to_owned(), pin.clone())].into());
        }
        let Some(&cell) = netlist.drivers.get(&wire) else {
            return Origins::default();
        };
        if !self.known.contains_key(&cell) {
            let mut origins = BTreeMap::new();
            match self.clock(cell) {
                Some(clock) => origins.extend([(clock, netlist.label(cell))]),
                None => {
                    for input in netlist.cells[cell].inputs() {
                        origins.extend(BTreeMap::clone(&self.origins(input)));
                    }
                }
            }
            self.known.insert(cell, Rc::new(origins));
        }
        self.known[&cell].clone()
    }
}
