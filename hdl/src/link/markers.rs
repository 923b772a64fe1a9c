//! Blanking markers in either framing, and the training patterns that look like them.

use super::shape::{History, Shape, ShapeMatcher};
use super::Slot;
use crate::kit::prelude::*;

/// What a symbol time ends.
#[signal_type]
pub struct Marker {
    /// A blanking marker: VB-ID comes next.
    pub blanking: Bit,
    /// One that also resets the scrambler.
    pub reset: Bit,
}

/// Finds where each blanking marker ends, in whichever framing the source uses. Link clock; three clocks.
///
/// One bit error cannot hide or fake an enhanced marker. In default framing, a damaged symbol stands in for SR when
/// one is due, since missing it would cost 512 lines.
#[gateware]
pub struct MarkerFinder {
    /// The link clock.
    pub clock: Signal<In, Clock>,
    /// Symbol times, earliest first.
    pub slots: Vec<Signal<In, Slot>>,
    /// What each of them ends.
    pub markers: Vec<Signal<Out, Marker>>,
    /// Strobe: training pattern 2, 3 or 4.
    pub training: Signal<Out, Bit>,
    /// Level: the framing is enhanced.
    pub enhanced: Signal<Out, Bit>,
    matchers: Vec<ShapeMatcher>,
    history: DFF<History>,
    found: Vec<DFF<Marker>>,
    /// The shapes of a whole word, ORed.
    seen: DFF<Shape>,
    /// Set by an enhanced marker, and shifted away by marker symbols that make none.
    trust: DFF<Bits<4>>,
    since_reset: DFF<Bits<9>>,
    reset_due: DFF<Bit>,
    /// One wrong bit can damage two symbols, and only the first may stand in. None may after a true SR.
    has_guessed: DFF<Bit>,
    guessed: Signal<Local, Bit>,
    past: Signal<Local, History>,
    here: Signal<Local, Shape>,
    marker: Signal<Local, Marker>,
    any: Signal<Local, Shape>,
}

impl MarkerFinder {
    /// For `symbols` symbols a clock.
    pub fn new(symbols: usize) -> Self {
        Self {
            slots: many(symbols),
            markers: many(symbols),
            matchers: many(symbols),
            found: many(symbols),
            ..Self::blank()
        }
    }
}

impl Logic for MarkerFinder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            history,
            seen,
            trust,
            since_reset,
            reset_due,
            has_guessed
        );
        self.enhanced.next = self.trust.q.val().get_bit(0);
        self.past.next = self.history.q.val();
        self.guessed.next = self.has_guessed.q.val();
        self.any.next = self.matchers[0].shape.val();
        for s in 0..self.slots.len() {
            clock!(self, clock, matchers[s], found[s]);
            self.matchers[s].slot.next = self.slots[s].val();
            self.matchers[s].past.next = self.past.val();
            self.matchers[s].damage_follows.next = self.slots[0].val().damaged;
            self.past.next = self.matchers[s].present.val();
            self.here.next = self.matchers[s].shape.val();
            if self.enhanced.val() {
                self.marker.next.blanking = self.here.val().quadruple;
                self.marker.next.reset =
                    self.here.val().quadruple && (self.here.val().sr || self.here.val().sr_first);
            } else {
                self.marker.next.blanking = self.here.val().single;
                self.marker.next.reset = self.here.val().sr && !self.here.val().doubtful;
                if self.reset_due.q.val() {
                    self.marker.next.reset =
                        self.here.val().sr || (self.here.val().suspect && !self.guessed.val());
                }
            }
            self.guessed.next = self.guessed.val() || self.here.val().suspect || self.here.val().sr;
            self.found[s].d.next = self.marker.val();
            self.markers[s].next = self.found[s].q.val();
            self.any.next.single = self.any.val().single || self.here.val().single;
            self.any.next.quadruple = self.any.val().quadruple || self.here.val().quadruple;
            self.any.next.sr = self.any.val().sr || self.here.val().sr;
            self.any.next.training =
                (self.any.val().training && !self.here.val().sr) || self.here.val().training;
        }
        for s in 1..self.slots.len() {
            self.matchers[s - 1].damage_follows.next = self.matchers[s].damaged.val();
        }
        self.history.d.next = self.past.val();
        self.has_guessed.d.next = self.guessed.val() && self.reset_due.q.val();
        self.seen.d.next = self.any.val();
        self.training.next = self.seen.q.val().training;

        if self.seen.q.val().quadruple {
            self.trust.d.next = 0b1111.into();
        } else if self.seen.q.val().single {
            self.trust.d.next = self.trust.q.val() >> 1;
        }
        if self.seen.q.val().sr || self.training.val() {
            self.since_reset.d.next = 0.into();
        } else if self.seen.q.val().single {
            self.since_reset.d.next = self.since_reset.q.val() + 1;
        }
        self.reset_due.d.next = self.since_reset.q.val().all();
    }
}
