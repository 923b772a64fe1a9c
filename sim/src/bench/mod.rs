//! The test bench: clocks, a feed of lane bits, and monitors on the ports of the design.

mod clocks;
mod ports;
mod received;
mod source;

pub use clocks::{Frequencies, LinkClock};
pub use received::{ReceivedFrame, StreamMonitor};
pub use source::{Hit, Source};

use crate::engine::{Dut, Port};
use crate::trace::Trace;
use anyhow::Result;
use clocks::{Clocks, Edge, FEMTOSECONDS_A_PICOSECOND};
use ports::LanePorts;

/// Where the lanes' bits come from.
pub trait Feed {
    /// The next ten bits of each lane.
    fn next_bits(&mut self) -> [u16; 4];
}

/// A design with a main link, and all that surrounds it. It watches whichever of the core's ports the design has.
pub struct Bench<F> {
    /// The design.
    pub dut: Dut,
    /// The lanes' bits.
    pub feed: F,
    /// Collects the receiver's frames.
    pub received: Option<StreamMonitor>,
    /// Each lane's clock has its own phase. It is slower to simulate.
    pub stagger_lanes: bool,
    clocks: Clocks,
    lanes: LanePorts,
    pixel_clock: Option<Port>,
    control_clock: Option<Port>,
    trace: Option<Trace>,
    /// The first failure to write the trace.
    trace_error: Result<()>,
    tracing: bool,
}

impl<F: Feed> Bench<F> {
    /// A bench at power-on, with the lane clocks stopped.
    pub fn new(dut: Dut, feed: F, frequencies: Frequencies) -> Self {
        let optional = |name| dut.has(name).then(|| dut.port(name));
        Self {
            received: StreamMonitor::new(&dut),
            stagger_lanes: false,
            clocks: Clocks::new(frequencies),
            lanes: LanePorts::new(&dut),
            pixel_clock: optional("pixel_clock"),
            control_clock: optional("control_clock"),
            trace: None,
            trace_error: Ok(()),
            tracing: false,
            dut,
            feed,
        }
    }

    /// Picoseconds since power-on.
    pub fn time(&self) -> u64 {
        self.clocks.now() / FEMTOSECONDS_A_PICOSECOND
    }

    /// Starts, changes or stops the lanes' clocks.
    pub fn set_link_clock(&mut self, clock: Option<LinkClock>) {
        self.clocks.set_link(clock, self.lanes.symbols());
    }

    /// Gives the bench a VCD to record into whenever [`set_tracing`](Self::set_tracing) says so.
    pub fn attach_trace(&mut self, trace: Trace) {
        self.trace = Some(trace);
    }

    /// Opens or closes the VCD's window. A full VCD stays closed.
    pub fn set_tracing(&mut self, on: bool) {
        self.tracing = on && self.trace.as_ref().is_some_and(|trace| !trace.is_full());
    }

    /// Completes the VCD.
    pub fn finish_trace(&mut self) -> Result<()> {
        self.tracing = false;
        std::mem::replace(&mut self.trace_error, Ok(()))?;
        self.trace.take().map_or(Ok(()), Trace::finish)
    }

    /// Runs every clock that is running.
    pub fn run_for(&mut self, picoseconds: u64) {
        let end = self.clocks.now() + picoseconds * FEMTOSECONDS_A_PICOSECOND;
        while let Some(edge) = self.clocks.next_edge(end) {
            match edge {
                Edge::Link => self.link_edge(),
                Edge::Pixel => self.pixel_edge(),
                Edge::Control => self.dut.tick(self.control_clock.as_slice()),
            }
            if self.tracing {
                self.record();
            }
        }
    }

    #[inline]
    fn link_edge(&mut self) {
        for symbol in &self.lanes.raw {
            for (&port, bits) in symbol.iter().zip(self.feed.next_bits()) {
                self.dut.set(port, bits);
            }
        }
        match self.stagger_lanes {
            true => self
                .lanes
                .clocks
                .chunks(1)
                .rev()
                .for_each(|clock| self.dut.tick(clock)),
            false => self.dut.tick(&self.lanes.clocks),
        }
    }

    #[inline]
    fn pixel_edge(&mut self) {
        self.dut.tick(self.pixel_clock.as_slice());
        if let Some(received) = &mut self.received {
            received.sample(&self.dut);
        }
    }

    #[cold]
    fn record(&mut self) {
        let time = self.time();
        if let Some(trace) = &mut self.trace {
            self.trace_error = trace.sample(time, &self.dut);
            self.tracing = self.trace_error.is_ok() && !trace.is_full();
        }
    }
}
