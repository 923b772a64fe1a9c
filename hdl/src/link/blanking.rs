//! The state of the stream, from its VB-IDs.

use super::vb_id::{VbId, VbIdFinder};
use super::{Marker, Slot};
use crate::kit::prelude::*;

/// What the VB-IDs say, filtered so that one bad symbol changes nothing.
#[signal_type]
pub struct StreamState {
    /// Level: the descrambler is in step.
    pub descrambling: Bit,
    /// Level: it was, until VB-IDs turned to nonsense: a lost reset, the wrong seed, or a lane that changed polarity.
    pub garbled: Bit,
    /// Level: the source says that it sends no video.
    pub idle: Bit,
    /// Level: the video is compressed.
    pub compressed: Bit,
    /// Strobe: a VB-ID said vertical blanking, or no video.
    pub blank_line: Bit,
}

/// Follows the VB-IDs, and judges from them whether the descrambler is in step. Link clock.
#[gateware]
pub struct BlankingReader {
    /// The link clock.
    pub clock: Signal<In, Clock>,
    /// Descrambled symbol times, earliest first.
    pub slots: Vec<Signal<In, Slot>>,
    /// What each of them ends.
    pub markers: Vec<Signal<In, Marker>>,
    /// Levels, a bit a lane: in use, and lined up.
    pub trusted: Signal<In, Bits<4>>,
    /// Level: the lanes are locked.
    pub locked: Signal<In, Bit>,
    /// Level: no reset is needed, since the data is not scrambled.
    pub bypass: Signal<In, Bit>,
    /// Strobe or level, in step with `slots`: training, or a reset of the link.
    pub restart: Signal<In, Bit>,
    /// What the VB-IDs say.
    pub state: Signal<Out, StreamState>,
    finder: VbIdFinder,
    restarting: DFF<Bit>,
    previous: DFF<VbId>,
    /// A thermometer: up three for nonsense, down one for sense.
    suspicion: DFF<Bits<7>>,
    known: DFF<StreamState>,
    one: Signal<Local, VbId>,
}

impl BlankingReader {
    /// For `symbols` symbols a clock.
    pub fn new(symbols: usize) -> Self {
        Self {
            slots: many(symbols),
            markers: many(symbols),
            finder: VbIdFinder::new(symbols),
            ..Self::blank()
        }
    }
}

impl Logic for BlankingReader {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, restarting, previous, suspicion, known);
        clock!(self, clock, finder);
        self.finder.trusted.next = self.trusted.val();
        for s in 0..self.slots.len() {
            self.finder.slots[s].next = self.slots[s].val();
            self.finder.markers[s].next = self.markers[s].val();
        }

        self.one.next = self.finder.found.val();
        self.known.d.next.blank_line = false;
        if self.one.val().present && self.known.q.val().descrambling && self.locked.val() {
            if self.one.val().nonsense {
                self.suspicion.d.next = (self.suspicion.q.val() << 3) | 0b111;
            } else {
                self.suspicion.d.next = self.suspicion.q.val() >> 1;
                self.previous.d.next = self.one.val();
                self.known.d.next.blank_line =
                    self.one.val().vertical_blanking || self.one.val().no_video;
                self.known.d.next.idle = self.one.val().no_video && self.previous.q.val().no_video;
                if self.one.val().compressed == self.previous.q.val().compressed {
                    self.known.d.next.compressed = self.one.val().compressed;
                }
            }
        }
        self.restarting.d.next = self.restart.val();
        if self.restarting.q.val() || self.suspicion.q.val().get_bit(6) {
            self.known.d.next.descrambling = false;
            self.known.d.next.garbled = !self.restarting.q.val();
            self.suspicion.d.next = 0.into();
        } else if self.finder.reset.val() || self.bypass.val() {
            self.known.d.next.descrambling = true;
            self.known.d.next.garbled = false;
        }
        self.state.next = self.known.q.val();
    }
}
