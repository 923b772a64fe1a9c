//! Unrolls a block's loops, since rust-hdl's generator resolves only the first index in a name.

use evalexpr::{ContextWithMutableVariables, HashMapContext};
use rust_hdl::core::ast::{
    VerilogBlockOrConditional as Otherwise, VerilogExpression as Expression, VerilogOp,
    VerilogStatement as Statement,
};
use rust_hdl::prelude::*;

/// A block as rust-hdl's probes see it: the same code, with no loops, macros or indexed names.
pub struct Unrolled<'a>(pub &'a dyn Logic);

impl Logic for Unrolled<'_> {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        match self.0.hdl() {
            Verilog::Combinatorial(code) => Verilog::Combinatorial(Loops::default().block(&code)),
            template => template,
        }
    }
}

impl Block for Unrolled<'_> {
    fn connect_all(&mut self) {}
    fn update_all(&mut self) {}
    fn has_changed(&self) -> bool {
        false
    }
    fn accept(&self, _: &str, _: &mut dyn Probe) {}
}

/// The value of each enclosing loop's variable.
#[derive(Default)]
struct Loops(Vec<(String, usize)>);

impl Loops {
    fn block(&mut self, code: &[Statement]) -> Vec<Statement> {
        code.iter().flat_map(|s| self.statement(s)).collect()
    }

    fn statement(&mut self, statement: &Statement) -> Vec<Statement> {
        let mut statement = statement.clone();
        match &mut statement {
            Statement::Macro(code) => return self.block(code),
            Statement::Loop(each) => {
                let mut passes = Vec::new();
                for value in each.from.as_usize()..each.to.as_usize() {
                    self.0.push((each.index.clone(), value));
                    passes.extend(self.block(&each.block));
                    self.0.pop();
                }
                return passes;
            }
            Statement::Assignment(target, value) => {
                self.resolve(target);
                self.resolve(value);
            }
            Statement::SliceAssignment {
                base, replacement, ..
            } => {
                self.resolve(base);
                self.resolve(replacement);
            }
            Statement::If(choice) => {
                self.resolve(&mut choice.test);
                choice.then = self.block(&choice.then);
                match &mut choice.otherwise {
                    Otherwise::Block(code) => *code = self.block(code),
                    Otherwise::Conditional(next) => **next = self.statement(next).remove(0),
                    Otherwise::None => {}
                }
            }
            Statement::Match(choice) => {
                self.resolve(&mut choice.test);
                for case in &mut choice.cases {
                    case.block = self.block(&case.block);
                }
            }
            Statement::Comment(_) | Statement::Link(_) => {}
        }
        vec![statement]
    }

    fn resolve(&self, expression: &mut Expression) {
        if let Some(value) = self.number(expression).filter(|_| self.varies(expression)) {
            *expression = Expression::Literal((value as u32).into());
            return;
        }
        match expression {
            Expression::Signal(name) => *name = self.name(name),
            Expression::Literal(_) => {}
            Expression::Cast(inner, _)
            | Expression::Signed(inner)
            | Expression::Unsigned(inner)
            | Expression::Paren(inner)
            | Expression::Unary(_, inner) => self.resolve(inner),
            Expression::Binary(left, _, right)
            | Expression::Index(left, right)
            | Expression::Slice(left, _, right) => {
                self.resolve(left);
                self.resolve(right);
            }
            Expression::IndexReplace(word, index, bit) => {
                [word, index, bit].into_iter().for_each(|e| self.resolve(e));
            }
        }
    }

    fn variable(&self, name: &str) -> Option<usize> {
        let innermost = self.0.iter().rev().find(|(variable, _)| variable == name);
        innermost.map(|(_, value)| *value)
    }

    /// Whether a loop variable appears in this sum or product.
    fn varies(&self, expression: &Expression) -> bool {
        match expression {
            Expression::Signal(name) => self.variable(name).is_some(),
            Expression::Paren(inner) => self.varies(inner),
            Expression::Binary(left, _, right) => self.varies(left) || self.varies(right),
            _ => false,
        }
    }

    /// The value of arithmetic on loop variables and literals alone.
    fn number(&self, expression: &Expression) -> Option<usize> {
        match expression {
            Expression::Signal(name) => self.variable(name),
            Expression::Literal(literal) => Some(literal.as_usize()),
            Expression::Paren(inner) => self.number(inner),
            Expression::Binary(left, operator, right) => {
                let (left, right) = (self.number(left)?, self.number(right)?);
                match operator {
                    VerilogOp::Add => left.checked_add(right),
                    VerilogOp::Sub => left.checked_sub(right),
                    VerilogOp::Mul => left.checked_mul(right),
                    VerilogOp::Shl => left.checked_shl(right as u32),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    /// Turns `lanes[l]$symbols[s+1]$next` into `lanes$2$symbols$1`.
    fn name(&self, written: &str) -> String {
        let written: String = written.split_whitespace().collect();
        let written = written.trim_start_matches("self$");
        let mut name = String::new();
        for (position, piece) in written.split(['[', ']']).enumerate() {
            match position % 2 {
                0 => name += piece,
                _ => name += &format!("${}", self.index(piece)),
            }
        }
        name.trim_end_matches("$next").to_owned()
    }

    fn index(&self, arithmetic: &str) -> usize {
        let plain = self.variable(arithmetic).or(arithmetic.parse().ok());
        plain.unwrap_or_else(|| {
            let mut context = HashMapContext::new();
            for (variable, value) in &self.0 {
                let set = context.set_value(variable.clone(), (*value as i64).into());
                set.expect("every variable is an integer");
            }
            let index = evalexpr::eval_int_with_context(arithmetic, &context);
            index.expect("an index is made of loop variables and literals") as usize
        })
    }
}
