//! A row of registers.

use crate::kit::prelude::*;

/// Delays a value by a number of clocks chosen at build time. With none it is a wire.
#[gateware]
pub struct Delay<T: Synth + Value> {
    /// Clocks the registers.
    pub clock: Signal<In, Clock>,
    /// The value.
    pub early: Signal<In, T>,
    /// The same value, later.
    pub late: Signal<Out, T>,
    stages: Vec<DFF<T>>,
    passing: Signal<Local, T>,
}

impl<T: Synth + Value> Delay<T> {
    /// A delay of `clocks`.
    pub fn new(clocks: usize) -> Self {
        Self {
            stages: many(clocks),
            ..Self::blank()
        }
    }

    /// `count` delays of `clocks` each.
    pub fn row(count: usize, clocks: usize) -> Vec<Self> {
        (0..count).map(|_| Self::new(clocks)).collect()
    }
}

impl<T: Synth + Value> Logic for Delay<T> {
    #[hdl_gen]
    fn update(&mut self) {
        self.passing.next = self.early.val();
        for stage in 0..self.stages.len() {
            clock!(self, clock, stages[stage]);
            self.stages[stage].d.next = self.passing.val();
            self.passing.next = self.stages[stage].q.val();
        }
        self.late.next = self.passing.val();
    }
}
