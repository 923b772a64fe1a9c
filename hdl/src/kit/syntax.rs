//! Which signals a statement reads and writes.

use rust_hdl::core::ast::{VerilogExpression, VerilogStatement};
use rust_hdl::prelude::VerilogVisitor;

#[derive(Default)]
struct Names {
    read: Vec<String>,
    written: Vec<String>,
}

impl Names {
    fn of(statement: &VerilogStatement) -> Self {
        let mut names = Self::default();
        names.visit_statement(statement);
        names
    }
}

impl VerilogVisitor for Names {
    fn visit_signal(&mut self, name: &str) {
        self.read.push(name.to_owned());
    }

    fn visit_assignment(&mut self, target: &VerilogExpression, value: &VerilogExpression) {
        if let VerilogExpression::Signal(name) = target {
            self.written.push(name.clone());
        }
        self.visit_expression(value);
    }

    fn visit_slice_assignment(
        &mut self,
        target: &VerilogExpression,
        _: &usize,
        _: &VerilogExpression,
        value: &VerilogExpression,
    ) {
        self.visit_assignment(target, value);
    }
}

/// The names that an unrolled statement reads, once for each use.
pub fn reads(statement: &VerilogStatement) -> Vec<String> {
    Names::of(statement).read
}

/// The names that an unrolled statement assigns, once for each assignment.
pub fn writes(statement: &VerilogStatement) -> Vec<String> {
    Names::of(statement).written
}
