//! Deliberate faults in the gateware, to measure the tests.
//!
//! Every chosen mutant is compiled into the model, behind a test of one number. So a model is built once for all of them.

use anyhow::{Context, Result};
use edp_tcon_hdl::kit::{to_verilog, writes, Module};
use rust_hdl::core::ast::{
    VerilogBlockOrConditional as Otherwise, VerilogConditional, VerilogExpression as Expression,
    VerilogOp as Op, VerilogOpUnary, VerilogStatement as Statement,
};
use rust_hdl::core::verilog_gen::verilog_combinatorial;
use rust_hdl::prelude::{TypeKind, Verilog};
use std::collections::BTreeSet;
use std::io::Write;
use std::{env, fs};

/// Names a file of mutants, one a line. While it is set, every bench runs on Verilator alone.
pub const LIST: &str = "EDP_TCON_MUTANT_LIST";
/// The line of the one mutant that is switched on, from 1.
pub const ACTIVE: &str = "EDP_TCON_MUTANT";
/// Names a file that gets the line number of each mutant that a bench holds.
pub const REACHED: &str = "EDP_TCON_MUTANTS_REACHED";

/// The names of all the mutants of `module` and the blocks inside it.
pub fn all(module: &Module) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    plant(&mut module.clone(), &|_| true, &mut |name| {
        names.insert(name.to_owned());
        None
    });
    names
}

/// The Verilog of `module` with the listed mutants in it, if this is a mutation run.
pub(super) fn verilog(module: &Module) -> Result<Option<String>> {
    let Some(list) = env::var_os(LIST) else {
        return Ok(None);
    };
    let list = fs::read_to_string(list).with_context(|| format!("cannot read {LIST}"))?;
    let (mut module, mut reached) = (module.clone(), BTreeSet::new());
    let is_listed = |kind: &str| list.lines().any(|name| name.starts_with(kind));
    plant(&mut module, &is_listed, &mut |name| {
        let number = list.lines().position(|listed| listed == name)? + 1;
        reached.insert(format!("{number}\n"));
        Some(number)
    });
    if let Some(path) = env::var_os(REACHED) {
        let mut file = fs::File::options().append(true).create(true).open(path)?;
        file.write_all(String::from_iter(reached).as_bytes())?;
    }
    let variable = format!("getenv(\\\"{ACTIVE}\\\")");
    let switch = format!(
        "integer mutant;\ninitial mutant = $c32(\"({variable} ? atoi({variable}) : 0)\");\nendmodule"
    );
    let verilog = to_verilog(&module, "top").replacen("endmodule", &switch, 1);
    Ok(Some(format!("`define MUTANT top.mutant\n{verilog}")))
}

/// Gives a mutant's number, if it is to be planted.
type Choose<'a> = dyn FnMut(&str) -> Option<usize> + 'a;

fn plant(module: &mut Module, wanted: &dyn Fn(&str) -> bool, choose: &mut Choose) {
    for (_, child) in &mut module.children {
        plant(child, wanted, choose);
    }
    if let (Verilog::Combinatorial(code), true) = (&mut module.code, wanted(module.kind)) {
        let numbers = module
            .nets
            .iter()
            .filter(|net| net.value.is_some() && matches!(net.carries.kind, TypeKind::Bits(_)));
        let mut planter = Planter {
            kind: module.kind,
            constants: numbers.map(|net| &*net.name).collect(),
            choose,
        };
        planter.block(code, false);
    }
}

struct Planter<'a, 'b> {
    kind: &'static str,
    constants: Vec<&'a str>,
    choose: &'a mut Choose<'b>,
}

impl Planter<'_, '_> {
    fn block(&mut self, code: &mut [Statement], conditional: bool) {
        for statement in code {
            self.statement(statement, conditional);
        }
    }

    fn statement(&mut self, statement: &mut Statement, conditional: bool) {
        let target = writes(statement).into_iter().next().unwrap_or_default();
        match statement {
            Statement::If(choice) => {
                for (change, test) in self.variants(&choice.test) {
                    if let Some(number) = self.number(&format!("if before {target}"), &change) {
                        let on = binary(is_active(number, Op::Eq), Op::LogicalAnd, test);
                        let off = is_active(number, Op::Ne);
                        let off = binary(off, Op::LogicalAnd, choice.test.clone());
                        choice.test = binary(on, Op::LogicalOr, off);
                    }
                }
                self.block(&mut choice.then, true);
                match &mut choice.otherwise {
                    Otherwise::Block(code) => self.block(code, true),
                    Otherwise::Conditional(next) => self.statement(next, true),
                    Otherwise::None => {}
                }
            }
            Statement::Match(choice) => {
                for case in &mut choice.cases {
                    self.block(&mut case.block, true);
                }
            }
            Statement::Assignment(_, value)
            | Statement::SliceAssignment {
                replacement: value, ..
            } => {
                let variants = self.variants(value).into_iter();
                let mut variants: Vec<_> =
                    variants.map(|(change, to)| (change, Some(to))).collect();
                if conditional && target.ends_with("$d") {
                    variants.push((format!("`{}` is never stored", text(value)), None));
                }
                let original = statement.clone();
                for (change, value) in variants {
                    if let Some(number) = self.number(&target, &change) {
                        *statement = Statement::If(VerilogConditional {
                            test: is_active(number, Op::Eq),
                            then: Vec::from_iter(value.map(|value| assigning(&original, value))),
                            otherwise: Otherwise::Block(vec![statement.clone()]),
                        });
                    }
                }
            }
            _ => {}
        }
    }

    /// A name leaves out indices and literals, so that it is the same in each pass of a loop and at each width.
    fn number(&mut self, place: &str, change: &str) -> Option<usize> {
        let written = format!("{}: {place}: {change}", self.kind);
        let mut name = String::new();
        for word in written.split_inclusive(|c: char| !c.is_alphanumeric() && !"_'".contains(c)) {
            match word.starts_with(|c: char| c.is_ascii_digit()) {
                true => name.extend(['#'].into_iter().chain(word.chars().last())),
                false => name += word,
            }
        }
        (self.choose)(&name.replace("$#", "").replace('$', "."))
    }

    /// `whole` with one thing changed, in each possible way, and what was changed.
    fn variants(&self, whole: &Expression) -> Vec<(String, Expression)> {
        let inside = |part: &Expression, rebuild: &dyn Fn(Box<Expression>) -> Expression| {
            let variants = self.variants(part).into_iter();
            Vec::from_iter(variants.map(|(change, part)| (change, rebuild(Box::new(part)))))
        };
        let becomes = |other: Expression, how: &str| (format!("`{}` {how}", text(whole)), other);
        match whole {
            Expression::Signal(name) if self.constants.contains(&&**name) => {
                let other = binary(whole.clone(), Op::BitXor, Expression::Literal(true.into()));
                vec![becomes(other, "has its low bit flipped")]
            }
            Expression::Binary(left, op, right) => {
                let rebuild = |left, right| Expression::Binary(left, op.clone(), right);
                let mut variants = inside(left, &|left| rebuild(left, right.clone()));
                variants.extend(inside(right, &|right| rebuild(left.clone(), right)));
                variants.extend(swapped(op).map(|(op, sign)| {
                    let other = binary((**left).clone(), op, (**right).clone());
                    becomes(other, &format!("uses {sign}"))
                }));
                variants
            }
            Expression::Unary(op, inner) => {
                let mut variants = inside(inner, &|inner| Expression::Unary(op.clone(), inner));
                let is_not = matches!(op, VerilogOpUnary::Not);
                variants.extend(is_not.then(|| becomes((**inner).clone(), "is not inverted")));
                variants
            }
            Expression::Paren(inner) => inside(inner, &Expression::Paren),
            Expression::Cast(inner, width) => {
                inside(inner, &|inner| Expression::Cast(inner, *width))
            }
            _ => Vec::new(),
        }
    }
}

fn swapped(op: &Op) -> Option<(Op, &'static str)> {
    Some(match op {
        Op::Add => (Op::Sub, "-"),
        Op::Sub => (Op::Add, "+"),
        Op::LogicalAnd => (Op::LogicalOr, "||"),
        Op::LogicalOr => (Op::LogicalAnd, "&&"),
        Op::BitAnd | Op::BitXor => (Op::BitOr, "|"),
        Op::BitOr => (Op::BitAnd, "&"),
        Op::Shl => (Op::Shr, ">>"),
        Op::Shr => (Op::Shl, "<<"),
        Op::Eq => (Op::Ne, "!="),
        Op::Ne => (Op::Eq, "=="),
        Op::Lt => (Op::Le, "<="),
        Op::Le => (Op::Lt, "<"),
        Op::Gt => (Op::Ge, ">="),
        Op::Ge => (Op::Gt, ">"),
        Op::Mul => return None,
    })
}

fn binary(left: Expression, op: Op, right: Expression) -> Expression {
    let enclosed = |inner| Box::new(Expression::Paren(Box::new(inner)));
    *enclosed(Expression::Binary(enclosed(left), op, enclosed(right)))
}

fn is_active(number: usize, op: Op) -> Expression {
    let switch = Expression::Signal("`MUTANT".into());
    binary(switch, op, Expression::Literal((number as u32).into()))
}

/// `assignment` with another value.
fn assigning(assignment: &Statement, to: Expression) -> Statement {
    let mut changed = assignment.clone();
    if let Statement::Assignment(_, value)
    | Statement::SliceAssignment {
        replacement: value, ..
    } = &mut changed
    {
        *value = to;
    }
    changed
}

fn text(expression: &Expression) -> String {
    let assignment = Statement::Assignment(Expression::Signal("_".into()), expression.clone());
    let code = verilog_combinatorial(&vec![assignment]);
    let value = code
        .split_once("_ = ")
        .and_then(|(_, rest)| rest.split_once(';'));
    value.map_or(String::new(), |(value, _)| value.to_owned())
}
