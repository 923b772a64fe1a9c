//! Decides when the link is trained, and when it has been lost.

use super::lane::Trial;
use super::Training;
use crate::control::config::clocks;
use crate::control::ticker::Ticker;
use crate::kit::prelude::*;
use crate::link::LinkReport;

/// Twice the longest time between a running lane's reports.
const ROLL_CALL_CLOCKS: u64 = 32;
/// 16 errors in this time is a bit error rate of about 5e-4 at 1.62 Gb/s, and 1e-4 at 8.1. Two of these pass before a
/// source can ask for the result.
const WINDOW_NS: u64 = 20_000;

/// The link is trained once every lane in use is locked and quiet with no pattern announced, so the handshake is optional.
/// A loss is remembered until the source trains again or has read it. Control clock.
#[gateware]
pub struct LinkMonitor {
    /// The control clock.
    pub clock: Signal<In, Clock>,
    /// Level: the core is in reset, which loses a trained link.
    pub reset: Signal<In, Bit>,
    /// Level: the pattern.
    pub training: Signal<In, Training>,
    /// Strobe: training begins.
    pub begins: Signal<In, Bit>,
    /// Level: every lane in use has a clock and symbol lock.
    pub holding: Signal<In, Bit>,
    /// Level: every lane in use has had few errors.
    pub quiet: Signal<In, Bit>,
    /// What the lanes make together.
    pub report: Signal<In, LinkReport>,
    /// Level: the source may stop the link.
    pub excused: Signal<In, Bit>,
    /// Strobe: the source has been told of the loss.
    pub told: Signal<In, Bit>,
    /// What the lanes are judged by.
    pub trial: Signal<Out, Trial>,
    /// Level: the lanes are aligned.
    pub aligned: Signal<Out, Bit>,
    /// Strobe: a trained link has been lost.
    pub interrupt: Signal<Out, Bit>,
    roll_calls: Ticker,
    windows: Ticker,
    began: DFF<Bit>,
    healthy: DFF<Bit>,
    settled: DFF<Bit>,
    trained: DFF<Bit>,
    lost: DFF<Bit>,
}

impl LinkMonitor {
    pub fn new(clock_hz: u64) -> Self {
        Self {
            roll_calls: Ticker::new(ROLL_CALL_CLOCKS),
            windows: Ticker::new(clocks(clock_hz, WINDOW_NS)),
            ..Self::blank()
        }
    }
}

impl Logic for LinkMonitor {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, began, healthy, settled, trained, lost);
        clock!(self, clock, roll_calls, windows);
        self.roll_calls.restart.next = false;
        self.windows.restart.next = false;
        self.healthy.d.next = self.holding.val()
            && !self.report.val().skewed
            && !self.report.val().garbled
            && !self.reset.val();
        self.began.d.next = self.begins.val();
        self.settled.d.next = self.quiet.val();
        self.interrupt.next = false;
        if self.told.val() || self.training.val() != Training::Off {
            self.lost.d.next = false;
        }
        if self.training.val() != Training::Off || self.excused.val() {
            self.trained.d.next = false;
        } else if self.trained.q.val() && !self.healthy.q.val() {
            self.trained.d.next = false;
            self.lost.d.next = true;
            self.interrupt.next = true;
        } else if self.healthy.q.val() && self.settled.q.val() && !self.lost.q.val() {
            self.trained.d.next = true;
        }
        self.aligned.next = self.healthy.q.val() && !self.lost.q.val();
        self.trial.next.reset = self.reset.val();
        self.trial.next.roll_call = self.roll_calls.tick.val();
        self.trial.next.window = self.windows.tick.val();
        self.trial.next.training = self.training.val();
        self.trial.next.begins = self.began.q.val();
        self.trial.next.trained = self.trained.q.val();
        self.trial.next.lost = self.lost.q.val();
    }
}
