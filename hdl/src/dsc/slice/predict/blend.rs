//! The line above, with what could be quantisation noise smoothed away.

use crate::kit::prelude::*;

/// Moves each sample of the line above towards the mean of its neighbourhood, by at most half a quantisation step.
/// Pixel clock.
#[gateware]
pub struct Blend {
    /// The pixel clock.
    pub clock: Signal<In, Clock>,
    /// Level: the bits of a sample that the depth uses.
    pub used: Signal<In, Bits<11>>,
    /// At step 8: the sample above.
    pub above: Signal<In, Bits<11>>,
    /// At step 10: the component's shift.
    pub shift: Signal<In, Bits<4>>,
    /// At step 10: the result above the pixel.
    pub here: Signal<Out, Bits<11>>,
    /// At step 10: the result one pixel to the left, at this pixel's shift.
    pub behind: Signal<Out, Bits<11>>,
    #[value(0xFFF)]
    all_bits: Constant<Bits<12>>,
    /// The sample at steps 9, 10 and 11.
    samples: [DFF<Bits<11>>; 3],
    /// Its distance from the mean at steps 10 and 11, signed.
    pulls: [DFF<Bits<12>>; 2],
    level: Signal<Local, Bits<11>>,
    sum: Signal<Local, Bits<14>>,
    wide_used: Signal<Local, Bits<12>>,
    /// Half a step, and its negative. Both are zero if the step is one level.
    half: Signal<Local, Bits<12>>,
    minus_half: Signal<Local, Bits<12>>,
    exact: Signal<Local, Bit>,
    moves: [Signal<Local, Bits<12>>; 2],
}

impl Logic for Blend {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, samples[0], samples[1], samples[2], pulls[0], pulls[1]);
        self.samples[0].d.next = self.above.val();
        self.samples[1].d.next = self.samples[0].q.val();
        self.samples[2].d.next = self.samples[1].q.val();
        self.wide_used.next = bit_cast::<12, 11>(self.used.val()) | 0x800;
        self.level.next = self.used.val() & !(self.used.val() << 1);
        // Twice the pull is the mean of the two neighbours, less the sample; one level more rounds it.
        self.sum.next =
            bit_cast::<14, 11>(self.above.val()) + bit_cast::<14, 11>(self.samples[1].q.val());
        self.sum.next = (self.sum.val() >> 1) + bit_cast::<14, 11>(self.level.val())
            - bit_cast::<14, 11>(self.samples[0].q.val());
        self.pulls[0].d.next = self.sum.val().get_bits::<12>(1) & self.wide_used.val();
        self.pulls[1].d.next = self.pulls[0].q.val();

        self.minus_half.next = self.all_bits.val() << self.shift.val();
        self.exact.next = self.minus_half.val() == self.wide_used.val();
        self.half.next = (self.minus_half.val() ^ (self.minus_half.val() >> 1)) & 0x7FF;
        self.minus_half.next = self.minus_half.val() | self.half.val();
        for n in 0..2 {
            self.moves[n].next = self.pulls[n].q.val();
            if self.exact.val() {
                self.moves[n].next = 0.into();
            } else if self.pulls[n].q.val().get_bit(11) {
                if (self.pulls[n].q.val() & self.minus_half.val()) != self.minus_half.val() {
                    self.moves[n].next = self.minus_half.val();
                }
            } else if (self.pulls[n].q.val() & self.minus_half.val()).any() {
                self.moves[n].next = self.half.val();
            }
        }
        self.here.next = self.samples[1].q.val() + self.moves[0].val().get_bits::<11>(0);
        self.behind.next = self.samples[2].q.val() + self.moves[1].val().get_bits::<11>(0);
    }
}
