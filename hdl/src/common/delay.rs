//! A fixed delay.

use crate::kit::prelude::*;

/// Delays a value by a number of clocks, to keep it beside a pipeline.
#[gateware]
pub struct Delay<T: Synth + Value> {
    /// The clock.
    pub clock: Signal<In, Clock>,
    /// The value.
    pub early: Signal<In, T>,
    /// The value, delayed.
    pub late: Signal<Out, T>,
    stages: Vec<DFF<T>>,
}

impl<T: Synth + Value> Delay<T> {
    /// A delay of `clocks`, which may be none.
    pub fn new(clocks: usize) -> Self {
        Self {
            stages: many(clocks),
            ..Self::blank()
        }
    }
}

impl<T: Synth + Value> Logic for Delay<T> {
    #[hdl_gen]
    fn update(&mut self) {
        self.late.next = self.early.val();
        for i in 0..self.stages.len() {
            clock!(self, clock, stages[i]);
            self.stages[i].d.next = self.late.val();
            self.late.next = self.stages[i].q.val();
        }
    }
}
