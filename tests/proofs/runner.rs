//! Runs SymbiYosys on a block's Verilog and a harness.
//!
//! A harness is the body of a module in which each of the block's ports is a wire of the same name. Inputs are free.
//! `dut.lanes[0].count` names a register, port or local inside the block, and `dut.memory.words[i]` a word of a `Ram`.
//! `started` is low in the first step only.

use edp_tcon_hdl::kit::{to_verilog, Gateware, Module};
use edp_tcon_toolchain::Tool;
use rust_hdl::prelude::{Verilog, Wrapper};
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

/// A block, what is claimed of it, and how far to look.
#[derive(Clone)]
pub struct Proof {
    name: String,
    module: Module,
    harness: String,
    induction: usize,
    reach: usize,
    /// Steps in which no counterexample is sought.
    skipped: usize,
    independent_clocks: bool,
}

impl Proof {
    /// `name` is the proof's folder under `target/tmp/proofs`, where a failure leaves its trace.
    pub fn new(name: &str, block: impl Gateware, harness: &str) -> Self {
        Self {
            name: name.to_owned(),
            module: block.module(),
            harness: harness.to_owned(),
            induction: 2,
            reach: 40,
            skipped: 0,
            independent_clocks: false,
        }
    }

    /// The steps of the induction, and the most steps that a cover case or a counterexample may take.
    pub fn steps(self, induction: usize, reach: usize) -> Self {
        Self {
            induction,
            reach,
            ..self
        }
    }

    /// Spares [`fails_with`](Self::fails_with) the work of showing that the first steps have no counterexample.
    pub fn failing_after(self, skipped: usize) -> Self {
        Self { skipped, ..self }
    }

    /// Lets any set of clocks tick in each step. A clock is then a wire that is high in the steps that end in its edge.
    pub fn independent_clocks(self) -> Self {
        Self {
            independent_clocks: true,
            ..self
        }
    }

    /// Lets the solver choose the outputs of every block of these kinds, so that the proof holds whatever they do.
    pub fn whatever(mut self, kinds: &[&str]) -> Self {
        hollow_out(&mut self.module, kinds);
        self
    }

    /// Every assertion holds for ever, and every cover case is reached.
    pub fn holds(&self) {
        for keyword in ["assert", "cover"] {
            assert!(
                self.harness.contains(keyword),
                "no {keyword} in the harness"
            );
        }
        let sources = self.sources();
        self.expect(&sources, "prove", "prove", self.induction, "PASS");
        self.expect(&sources, "cover", "cover", self.reach, "PASS");
    }

    /// With `good` replaced by `bad` in the block's Verilog, a run from power-on breaks an assertion.
    pub fn fails_with(&self, good: &str, bad: &str) {
        let task = format!("broken-{}", bad.replace(|c: char| !c.is_alphanumeric(), ""));
        let mut sources = self.sources();
        let verilog = &sources.verilog;
        assert!(verilog.contains(good), "no `{good}` in:\n{verilog}");
        sources.verilog = verilog.replace(good, bad);
        self.expect(
            &sources,
            &task[..task.len().min(60)],
            "bmc",
            self.reach,
            "FAIL",
        );
    }

    fn expect(&self, sources: &Sources, task: &str, mode: &str, depth: usize, verdict: &str) {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("proofs");
        let folder = folder.join(&self.name).join(task);
        fs::create_dir_all(&folder).unwrap();
        let connections = &sources.connections;
        let [top, harness] =
            [&sources.verilog, &sources.harness].map(|source| match self.independent_clocks {
                true => clocks_to_enables(source),
                false => source.clone(),
            });
        let skip = if mode == "bmc" {
            format!("skip {}\n", self.skipped)
        } else {
            String::new()
        };
        let job = format!(
            "[options]\nmode {mode}\ndepth {depth}\n{skip}\n[engines]\nsmtbmc yices\n\n[script]\n\
             read_verilog -formal top.v\nread_verilog -formal -sv harness.sv\n\
             hierarchy -check -top harness\nproc\nflatten\ncd harness\n{connections}cd\ncheck -assert\nprep -top harness\n\n\
             [files]\ntop.v\nharness.sv\n"
        );
        for (file, text) in [("top.v", top), ("harness.sv", harness), ("run.sby", job)] {
            fs::write(folder.join(file), text).unwrap();
        }
        let mut sby = Tool::Sby.command().unwrap();
        let output = sby.current_dir(&folder).args(["-f", "run.sby"]).output();
        let output = output.unwrap();
        let log = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        assert!(
            log.contains(&format!("DONE ({verdict},")),
            "{log}\nexpected {verdict}; the files and traces are in {}",
            folder.display()
        );
    }

    fn sources(&self) -> Sources {
        let mut probed = self.module.clone();
        let (mut ports, mut wiring) = (Vec::new(), Vec::new());
        for leaf in self.module.leaves() {
            let direction = if leaf.is_input { "input" } else { "output" };
            ports.push(format!(
                "{direction} wire [{}:0] {}",
                leaf.width - 1,
                leaf.name
            ));
            wiring.push(format!(".{0}({0})", leaf.name));
        }
        let mut probes = Probes::default();
        let mut body = String::new();
        for line in self.harness.lines() {
            let mut rest = line.split("//").next().unwrap();
            while let Some((before, path)) = rest.split_once("dut.") {
                let (name, after) = probes.resolve(&mut probed, "", path);
                body += &format!("{before}\\probe{name} ");
                rest = after;
            }
            body += &format!("{rest}\n");
        }
        let harness = format!(
            "`default_nettype none module harness({}); top dut({}); \
             reg started = 0; always @($global_clock) started <= 1; {} {body} {}endmodule\n",
            ports.join(", "),
            wiring.join(", "),
            String::from_iter(probes.wires),
            String::from_iter(probes.addresses),
        );
        Sources {
            verilog: to_verilog(&probed, "top"),
            harness,
            connections: String::from_iter(probes.connections),
        }
    }
}

struct Sources {
    verilog: String,
    /// A whole module, whose lines keep their numbers.
    harness: String,
    /// Yosys commands that join the harness's probes to the block.
    connections: String,
}

/// The wires through which a harness sees into the block.
#[derive(Default)]
struct Probes {
    wires: BTreeSet<String>,
    addresses: BTreeSet<String>,
    connections: BTreeSet<String>,
}

impl Probes {
    fn add(&mut self, path: &str, width: usize) {
        let high = width - 1;
        self.wires
            .insert(format!("wire [{high}:0] \\probe{path} ; "));
        let connection = format!("connect -nounset -set probe{path} dut.core{path}\n");
        self.connections.insert(connection);
    }

    /// Gives a `Ram` one more read port, with no clock, and returns the name of its data.
    fn add_word(&mut self, ram: &mut Module, scope: &str, address: &str) -> String {
        let name = format!("word_{}", self.addresses.len());
        let data = ram.nets.iter().find(|net| net.name == "read_data");
        let (width, path) = (data.unwrap().width, format!("{scope}.{name}"));
        let Verilog::Custom(template) = &mut ram.code else {
            panic!("dut{scope} is no Ram");
        };
        *template += &format!(
            "\nwire [15:0] {name}_at; wire [{}:0] {name} = words[{name}_at];",
            width - 1
        );
        self.add(&path, width);
        self.addresses
            .insert(format!("wire [15:0] \\probe{path}_at = {address}; "));
        self.connections.insert(format!(
            "connect -nounset -set dut.core{path}_at probe{path}_at\n"
        ));
        path
    }

    /// Makes a probe for the path at the start of `text`. Returns its name, and the text that follows.
    fn resolve<'a>(
        &mut self,
        module: &mut Module,
        scope: &str,
        text: &'a str,
    ) -> (String, &'a str) {
        let end = text.find(|c: char| !c.is_alphanumeric() && c != '_');
        let (name, mut rest) = text.split_at(end.unwrap_or(text.len()));
        let mut name = name.to_owned();
        loop {
            let path = format!("{scope}.{name}");
            if let Some((_, child)) = module.children.iter_mut().find(|(child, _)| *child == name) {
                return self.resolve(child, &path, rest.trim_start_matches('.'));
            }
            if let Some(register) = module.registers.iter().find(|net| net.name == name) {
                self.add(&format!("{path}$q"), register.width);
                return (path + "$q", rest);
            }
            if let Some(net) = module.nets.iter().find(|net| net.name == name) {
                if let Some(value) = &net.value {
                    let high = net.width - 1;
                    self.wires
                        .insert(format!("wire [{high}:0] \\probe{path} = {value}; "));
                } else {
                    self.add(&path, net.width);
                }
                return (path, rest);
            }
            let (index, after) = bracketed(rest).unwrap_or_else(|| panic!("there is no dut{path}"));
            if name == "words" {
                return (self.add_word(module, scope, index), after);
            }
            name += &format!("${index}");
            rest = after;
        }
    }
}

/// What is in the square brackets that `text` starts with, and what follows them.
fn bracketed(text: &str) -> Option<(&str, &str)> {
    let text = text.strip_prefix('[')?;
    let is_balanced =
        |end: &usize| text[..*end].matches('[').count() == text[..*end].matches(']').count();
    let end = text
        .match_indices(']')
        .map(|(end, _)| end)
        .find(is_balanced)?;
    Some((&text[..end], &text[end + 1..]))
}

fn hollow_out(module: &mut Module, kinds: &[&str]) {
    if kinds.contains(&module.kind) {
        module.nets.retain(|net| net.kind.is_parameter());
        (module.registers, module.children) = Default::default();
        let outputs = module.ports().filter(|port| !port.is_input());
        let free = outputs.map(|port| format!("assign {} = $anyseq;\n", port.name));
        module.code = Verilog::Wrapper(Wrapper {
            code: free.collect(),
            cores: String::new(),
        });
    }
    for (_, child) in &mut module.children {
        hollow_out(child, kinds);
    }
}

/// Makes every register step with the solver, in the steps in which its clock is high.
fn clocks_to_enables(verilog: &str) -> String {
    let convert = |line: &str| match line.contains("words[write_address") {
        // A memory must name some clock, though the solver steps it regardless.
        true => line.replace(
            "always @(posedge ",
            "(* anyseq *) wire any; always @(posedge any) if (",
        ),
        false => line.replace("always @(posedge ", "always @($global_clock) if ("),
    };
    verilog.lines().map(|line| convert(line) + "\n").collect()
}
