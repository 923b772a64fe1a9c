//! Walks a block's syntax tree for code that means one thing in Rust and another in Verilog.

mod expression;

use edp_tcon_hdl::kit::{is_keyword, reads, Module, Net};
use expression::Widths;
use rust_hdl::core::ast::{
    VerilogBlockOrConditional as Otherwise, VerilogExpression as Expression,
    VerilogStatement as Statement,
};
use rust_hdl::core::verilog_gen::verilog_combinatorial;
use rust_hdl::prelude::{AtomKind, Verilog};
use std::collections::{BTreeSet, HashMap, HashSet};
use std::rc::Rc;

/// Everything wrong in `module` and the blocks inside it, one sentence each.
pub fn lint(module: &Module) -> Vec<String> {
    let mut findings = BTreeSet::new();
    let mut pending = vec![module];
    while let Some(module) = pending.pop() {
        pending.extend(module.children.iter().map(|(_, child)| child));
        let found = Walk::through(module).into_iter();
        findings.extend(found.map(|finding| format!("{}: {finding}", module.kind)));
    }
    findings.into_iter().collect()
}

/// The bits of each signal that are assigned on every path so far.
type Assigned<'a> = HashMap<&'a str, Rc<HashSet<usize>>>;

struct Walk<'a> {
    nets: HashMap<&'a str, &'a Net>,
    widths: Widths,
    findings: Vec<String>,
}

fn is_driven_here(net: &Net) -> bool {
    use AtomKind::{LocalSignal, OutputParameter, StubInputSignal};
    matches!(net.kind, OutputParameter | LocalSignal | StubInputSignal)
}

fn is_complete(assigned: &Assigned, net: &Net) -> bool {
    assigned
        .get(net.name.as_str())
        .is_some_and(|bits| bits.len() == net.width)
}

impl<'a> Walk<'a> {
    fn through(module: &Module) -> Vec<String> {
        let scope = module.scope();
        let mut walk = Walk {
            nets: scope.iter().map(|net| (net.name.as_str(), net)).collect(),
            widths: Widths::of(&scope),
            findings: Vec::new(),
        };
        let instances = module.children.iter().map(|(name, _)| name);
        for name in scope.iter().map(|net| &net.name).chain(instances) {
            if is_keyword(name) {
                walk.findings.push(format!("`{name}` is a Verilog keyword"));
            }
        }
        if let Verilog::Combinatorial(code) = &module.code {
            let mut assigned = Assigned::new();
            walk.block(code, &mut assigned);
            for net in scope.iter().filter(|net| is_driven_here(net)) {
                if !is_complete(&assigned, net) {
                    let name = &net.name;
                    walk.findings
                        .push(format!("`{name}` is not assigned on every path"));
                }
            }
        }
        walk.findings
    }

    fn block(&mut self, code: &[Statement], assigned: &mut Assigned<'a>) {
        for statement in code {
            match statement {
                Statement::Assignment(target, value) => self.assign(target, None, value, assigned),
                Statement::SliceAssignment {
                    base,
                    width,
                    offset: Expression::Literal(offset),
                    replacement,
                } => {
                    let field = offset.as_usize()..offset.as_usize() + width;
                    self.assign(base, Some(field), replacement, assigned);
                }
                Statement::If(choice) => {
                    self.read(&choice.test, assigned, Widths::condition);
                    let otherwise = match &choice.otherwise {
                        Otherwise::Block(code) => code.as_slice(),
                        Otherwise::Conditional(next) => std::slice::from_ref(&**next),
                        Otherwise::None => &[],
                    };
                    self.branches(&[&choice.then, otherwise], assigned);
                }
                Statement::Match(choice) => {
                    self.read(&choice.test, assigned, Widths::exact);
                    let mut arms: Vec<_> = choice.cases.iter().map(|c| &c.block[..]).collect();
                    let has_default = choice.cases.iter().any(|c| c.condition == "default");
                    if !has_default && !arms.len().is_power_of_two() {
                        arms.push(&[]); // The codes that no variant has.
                    }
                    self.branches(&arms, assigned);
                }
                Statement::Comment(_) => {}
                other => self.findings.push(format!("{other:?} is not supported")),
            }
        }
    }

    fn branches(&mut self, branches: &[&[Statement]], assigned: &mut Assigned<'a>) {
        let outcomes = branches.iter().map(|branch| {
            let mut outcome = assigned.clone();
            self.block(branch, &mut outcome);
            outcome
        });
        let common = outcomes.reduce(|mut common, other| {
            for (name, bits) in &mut common {
                let others = other.get(name).cloned().unwrap_or_default();
                if !Rc::ptr_eq(bits, &others) {
                    *bits = Rc::new(&**bits & &others);
                }
            }
            common
        });
        *assigned = common.unwrap_or_default();
    }

    fn assign(
        &mut self,
        target: &Expression,
        field: Option<std::ops::Range<usize>>,
        value: &Expression,
        assigned: &mut Assigned<'a>,
    ) {
        self.read(value, assigned, Widths::value);
        let net = match target {
            Expression::Signal(name) => self.nets.get(name.as_str()).copied(),
            _ => None,
        };
        match net.filter(|net| is_driven_here(net)) {
            Some(net) => {
                let bits = assigned.entry(&net.name).or_default();
                Rc::make_mut(bits).extend(field.unwrap_or(0..net.width));
            }
            None => self.findings.push(format!("{target:?} cannot be assigned")),
        }
    }

    fn read(&mut self, expression: &Expression, assigned: &Assigned, rule: expression::Rule) {
        let shown = Statement::Assignment(Expression::Signal("_".into()), expression.clone());
        for name in reads(&shown) {
            let problem = match self.nets.get(name.as_str()) {
                Some(net) if net.kind == AtomKind::StubInputSignal => "is an input of a part",
                Some(net) if is_driven_here(net) && !is_complete(assigned, net) => {
                    "is not assigned yet"
                }
                _ => continue,
            };
            self.findings
                .push(format!("`{name}` is read, but {problem}"));
        }
        if let Err(reason) = rule(&self.widths, expression) {
            let text = verilog_combinatorial(&vec![shown]);
            let text = text
                .split_once(" = ")
                .and_then(|(_, rest)| rest.split_once(';'));
            let (text, _) = text.unwrap_or_default();
            self.findings.push(format!("in `{text}`, {reason}"));
        }
    }
}
