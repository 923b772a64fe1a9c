//! How `#[gateware]` spares the simulator the blocks in which nothing happens.

use rust_hdl::prelude::*;

/// What a block remembers from one simulator pass to the next.
#[derive(Clone, Copy, Debug, Default)]
pub struct Activity {
    /// One of its outputs changed in the last pass.
    pub spoke: bool,
    /// Whether it needs its clocks.
    pub rest: Rest,
}

impl Activity {
    /// More passes than any block without a combinational loop needs.
    pub const MOST_PASSES: usize = 200;
}

/// A block rests when every register in it already holds its next value. Only a data input can then wake it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Rest {
    /// It is as its constructor left it.
    #[default]
    NeverRan,
    /// The next edge may change something.
    Working,
    /// No edge would.
    Resting,
    /// It rests, and edges have come that its parts have not seen.
    MissedEdges,
}

/// An input, or a row of inputs.
pub trait Inputs {
    /// Whether the parent has given one a value that the block has yet to take.
    fn are_driven(&self) -> bool;
}

impl<T: Synth> Inputs for Signal<In, T> {
    #[inline]
    fn are_driven(&self) -> bool {
        self.next != self.val()
    }
}

impl<I: Inputs> Inputs for Vec<I> {
    fn are_driven(&self) -> bool {
        self.iter().any(I::are_driven)
    }
}

impl<I: Inputs, const N: usize> Inputs for [I; N] {
    fn are_driven(&self) -> bool {
        self.iter().any(I::are_driven)
    }
}
