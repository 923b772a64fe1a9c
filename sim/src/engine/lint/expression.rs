//! The width and precedence rules for one expression.

use edp_tcon_hdl::kit::Net;
use rust_hdl::core::ast::{
    VerilogExpression as Expression, VerilogOp as Op, VerilogOpUnary as Unary,
};
use rust_hdl::prelude::clog2;
use std::collections::HashMap;

type Checked = Result<Shape, String>;

/// What the place of an expression demands of it.
pub(super) type Rule = fn(&Widths, &Expression) -> Checked;

/// What is known of an expression's value.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    /// Bits in Rust; 0 for a literal, which takes the other operand's.
    rust: usize,
    /// Bits in Verilog, before the context widens it.
    verilog: usize,
    /// Rust cuts the value to its width, and Verilog may not.
    spills: bool,
}

impl Shape {
    fn exactly(width: usize) -> Self {
        Self {
            rust: width,
            verilog: width,
            spills: false,
        }
    }
}

/// How tightly Verilog binds an operator.
fn precedence(operator: &Op) -> u8 {
    match operator {
        Op::LogicalOr => 0,
        Op::LogicalAnd => 1,
        Op::BitOr => 2,
        Op::BitXor => 3,
        Op::BitAnd => 4,
        Op::Eq | Op::Ne => 5,
        Op::Lt | Op::Le | Op::Ge | Op::Gt => 6,
        Op::Shl | Op::Shr => 7,
        Op::Add | Op::Sub => 8,
        Op::Mul => 9,
    }
}

const SPILL: &str = "an arithmetic result or a `!` must be stored in a signal before it is shifted, compared or widened";

/// The width of each name in a block.
pub(super) struct Widths(HashMap<String, usize>);

impl Widths {
    pub fn of(scope: &[Net]) -> Self {
        let mut widths = HashMap::new();
        for net in scope {
            widths.insert(net.name.clone(), net.width);
            for (variant, code) in net.variants() {
                widths.insert(variant.replace("::", "$"), clog2(code + 1));
            }
        }
        Self(widths)
    }

    /// A value that is used with all its bits.
    pub fn exact(&self, expression: &Expression) -> Checked {
        let shape = self.value(expression)?;
        (!shape.spills).then_some(shape).ok_or(SPILL.into())
    }

    /// A value that is tested for truth.
    pub fn condition(&self, expression: &Expression) -> Checked {
        let shape = self.value(expression)?;
        let safe = !shape.spills || shape.verilog == 1;
        safe.then_some(Shape::exactly(1)).ok_or(SPILL.into())
    }

    /// A value that is stored in a signal of its own width.
    pub fn value(&self, expression: &Expression) -> Checked {
        match expression {
            Expression::Signal(name) => match self.0.get(name) {
                Some(&width) => Ok(Shape::exactly(width)),
                None => Err(format!(
                    "`{name}` is no signal, constant or variant of this block"
                )),
            },
            Expression::Literal(literal) => Ok(match literal.to_string().starts_with("1'") {
                true => Shape::exactly(1),
                false => Shape {
                    rust: 0,
                    ..Shape::exactly(32)
                },
            }),
            Expression::Paren(inner) => self.value(inner),
            Expression::Cast(inner, width) => {
                let inner = self.value(inner)?;
                let shape = Shape {
                    verilog: inner.verilog.max(*width),
                    ..Shape::exactly(*width)
                };
                (!inner.spills || *width <= inner.rust)
                    .then_some(shape)
                    .ok_or(SPILL.into())
            }
            Expression::Unary(operator, inner) => self.unary(operator, inner),
            Expression::Binary(left, operator, right) => self.binary(left, operator, right),
            Expression::Index(word, offset) => self.slice(word, 1, offset),
            Expression::Slice(word, width, offset) => self.slice(word, *width, offset),
            Expression::IndexReplace(word, index, bit) => {
                self.exact(index).and(self.exact(bit))?;
                let word = self.value(word)?;
                Ok(Shape {
                    verilog: word.verilog.max(32),
                    ..word
                })
            }
            Expression::Signed(_) | Expression::Unsigned(_) => {
                Err("signed values are not extended or shifted alike".into())
            }
        }
    }

    fn unary(&self, operator: &Unary, inner: &Expression) -> Checked {
        match operator {
            Unary::Not | Unary::Neg => Ok(Shape {
                spills: true,
                ..self.value(inner)?
            }),
            Unary::Any | Unary::Xor | Unary::All => {
                let shape = self.value(inner)?;
                let same_bits = shape.rust == shape.verilog;
                let safe = same_bits || !(shape.spills || matches!(operator, Unary::All));
                safe.then_some(Shape::exactly(1)).ok_or(SPILL.into())
            }
        }
    }

    fn binary(&self, left: &Expression, operator: &Op, right: &Expression) -> Checked {
        for operand in [left, right] {
            if matches!(operand, Expression::Binary(_, inner, _) if precedence(inner) < precedence(operator))
            {
                return Err("mixed operators need parentheses".into());
            }
        }
        let both = |rule: Rule| {
            let (left, right) = (rule(self, left)?, rule(self, right)?);
            Ok(Shape {
                rust: left.rust.max(right.rust),
                verilog: left.verilog.max(right.verilog),
                spills: left.spills || right.spills,
            })
        };
        let spilling = |shape: Shape| Shape {
            spills: shape.rust > 0,
            ..shape
        };
        match operator {
            Op::LogicalAnd | Op::LogicalOr => both(Self::condition),
            Op::BitAnd | Op::BitOr | Op::BitXor => both(Self::value),
            Op::Add | Op::Sub => both(Self::value).map(spilling),
            Op::Mul => both(Self::exact).map(|shape: Shape| Shape { rust: 32, ..shape }),
            Op::Shl => self.exact(right).and(self.value(left)).map(spilling),
            Op::Shr => self.exact(right).and(self.exact(left)),
            _ => both(Self::exact).map(|_| Shape::exactly(1)),
        }
    }

    fn slice(&self, word: &Expression, width: usize, offset: &Expression) -> Checked {
        let size = self.value(word)?.rust;
        if !matches!(word, Expression::Signal(_)) || size == 1 {
            return Err("only a whole signal of several bits can be sliced".into());
        }
        if self.largest(offset)? + width > size {
            return Err("the slice can reach past the signal, where Verilog is undefined".into());
        }
        Ok(Shape::exactly(width))
    }

    /// The greatest value that an offset can have.
    fn largest(&self, offset: &Expression) -> Result<usize, String> {
        match offset {
            Expression::Literal(literal) => Ok(literal.as_usize()),
            Expression::Paren(inner) => self.largest(inner),
            Expression::Binary(left, Op::Mul, right) => {
                Ok(self.largest(left)? * self.largest(right)?)
            }
            other => Ok((1 << self.exact(other)?.rust.min(32)) - 1),
        }
    }
}
