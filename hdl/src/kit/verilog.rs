//! Assembles Verilog modules around the statements that rust-hdl's generator prints.
//!
//! rust-hdl's own assembly makes a module of every register and of every instance. This one makes a module for each
//! distinct block, keeps registers inside it, and turns plain wiring into `assign`.

use super::{reads, writes, Module, Net};
use rust_hdl::core::ast::VerilogStatement as Statement;
use rust_hdl::core::verilog_gen::verilog_combinatorial;
use rust_hdl::prelude::{AtomKind, Verilog};
use std::collections::{BTreeMap, HashMap, HashSet};

/// The Verilog for `module`: a top module called `top` with plain ports, over modules whose names start with `top`.
pub fn to_verilog(module: &Module, top: &str) -> String {
    let mut library = Library {
        prefix: top,
        variants: HashMap::new(),
        text: String::new(),
    };
    let inner = library.add(module);
    format!("{}\n{}", outer(module, top, &inner), library.text)
}

fn range(width: usize) -> String {
    match width {
        1 => String::new(),
        _ => format!("[{}:0] ", width - 1),
    }
}

fn direction(is_input: bool) -> &'static str {
    match is_input {
        true => "input",
        false => "output",
    }
}

fn list(items: impl Iterator<Item = String>, indent: &str) -> String {
    let items: Vec<_> = items.map(|item| format!("{indent}    {item}")).collect();
    format!("(\n{}\n{indent});\n", items.join(",\n"))
}

/// The module that splits struct ports into their fields.
fn outer(module: &Module, top: &str, inner: &str) -> String {
    let leaves = module.leaves();
    let ports = leaves.iter().map(|leaf| {
        let (direction, range) = (direction(leaf.is_input), range(leaf.width));
        format!("{direction} wire {range}{}", leaf.name)
    });
    let wiring = module.ports().enumerate().map(|(port, net)| {
        let fields = leaves.iter().rev().filter(|leaf| leaf.port == port);
        match fields.map(|leaf| &*leaf.name).collect::<Vec<_>>()[..] {
            [whole] => format!(".{}({whole})", net.name),
            ref fields => format!(".{}({{{}}})", net.name, fields.join(", ")),
        }
    });
    let (ports, wiring) = (list(ports, ""), list(wiring, "    "));
    format!("module {top} {ports}    {inner} core {wiring}endmodule\n")
}

/// The modules written so far.
struct Library<'a> {
    prefix: &'a str,
    /// The distinct bodies that each kind of block has had.
    variants: HashMap<&'static str, Vec<String>>,
    text: String,
}

impl Library<'_> {
    /// Writes `module` unless an identical one exists, and returns its name.
    fn add(&mut self, module: &Module) -> String {
        let body = self.body(module);
        let variants = self.variants.entry(module.kind).or_default();
        let known = variants.iter().position(|variant| *variant == body);
        let mut name = self.prefix.to_owned();
        for letter in module.kind.chars() {
            name.extend(letter.is_uppercase().then_some('_'));
            name.push(letter.to_ascii_lowercase());
        }
        match known.unwrap_or(variants.len()) {
            0 => {}
            variant => name += &format!("_{variant}"),
        }
        if known.is_none() {
            self.text += &format!("module {name} {body}endmodule\n\n");
            variants.push(body);
        }
        name
    }

    fn body(&mut self, module: &Module) -> String {
        let scope = module.scope();
        let (code, mut variables) = code(module);
        variables.extend(module.registers.iter().map(|r| format!("{}$q", r.name)));
        let declare = |net: &Net| {
            let kind = ["wire", "reg"][usize::from(variables.contains(&net.name))];
            format!("{kind} {}{}", range(net.width), net.name)
        };
        let ports = module.ports();
        let mut text = list(
            ports.map(|net| format!("{} {}", direction(net.is_input()), declare(net))),
            "",
        );

        let mut variants = BTreeMap::new();
        for net in &scope {
            variants.extend(net.variants());
            if let Some(value) = &net.value {
                let high = net.width - 1;
                text += &format!("    localparam [{high}:0] {} = {value};\n", net.name);
            } else if !net.kind.is_parameter() {
                text += &format!("    {};\n", declare(net));
            }
        }
        for (name, code) in variants {
            text += &format!("    localparam {} = {code};\n", name.replace("::", "$"));
        }
        for Net { name, .. } in &module.registers {
            text += &format!("    initial {name}$q = 0;\n");
            text += &format!("    always @(posedge {name}$clock) {name}$q <= {name}$d;\n");
        }
        for (name, child) in &module.children {
            let wiring = child.ports().map(|p| format!(".{0}({name}${0})", p.name));
            text += &format!("    {} {name} {}", self.add(child), list(wiring, "    "));
        }
        let lines = code.lines().filter(|line| !line.trim().is_empty());
        lines.fold(text, |text, line| text + "    " + line + "\n")
    }
}

/// A module's behaviour, and the names that it assigns inside `always`.
fn code(module: &Module) -> (String, HashSet<String>) {
    match &module.code {
        Verilog::Combinatorial(statements) => {
            let (wires, rest) = separate_wires(statements);
            let mut text = String::new();
            for line in verilog_combinatorial(&wires).lines() {
                if line.ends_with(';') {
                    text += &format!("assign {}\n", line.trim());
                }
            }
            if !rest.is_empty() {
                text += &verilog_combinatorial(&rest);
            }
            (text, rest.iter().flat_map(writes).collect())
        }
        Verilog::Custom(template) => {
            let outputs = module.ports();
            let outputs = outputs.filter(|net| net.kind == AtomKind::OutputParameter);
            (template.clone(), outputs.map(|o| o.name.clone()).collect())
        }
        Verilog::Wrapper(primitive) => (primitive.code.clone(), HashSet::new()),
        Verilog::Blackbox(_) | Verilog::Empty => Default::default(),
    }
}

/// Splits off the assignments whose place in the order does not matter, and drops defaults that are always overridden.
fn separate_wires(statements: &[Statement]) -> (Vec<Statement>, Vec<Statement>) {
    let mut overridden = HashSet::new();
    let mut live = Vec::new();
    for statement in statements.iter().rev() {
        if let Statement::Assignment(..) = statement {
            if !overridden.insert(writes(statement).remove(0)) {
                continue;
            }
        }
        for name in reads(statement) {
            overridden.remove(&name);
        }
        live.push(statement);
    }
    live.reverse();

    // For each name: how often it is assigned, and by which statement last.
    let mut assigned: HashMap<String, (usize, usize)> = HashMap::new();
    for (position, statement) in live.iter().enumerate() {
        for name in writes(statement) {
            let entry = assigned.entry(name).or_default();
            *entry = (entry.0 + 1, position);
        }
    }
    let (mut wires, mut rest) = (Vec::new(), Vec::new());
    for (position, statement) in live.into_iter().enumerate() {
        let is_final = |name: &String| assigned.get(name).is_none_or(|(_, last)| *last < position);
        let is_wire = matches!(statement, Statement::Assignment(..))
            && assigned[&writes(statement)[0]].0 == 1
            && reads(statement).iter().all(is_final);
        if is_wire { &mut wires } else { &mut rest }.push(statement.clone());
    }
    (wires, rest)
}
