//! The start of a unit.

use super::zeros::LeadingZeros;
use crate::dsc::step::Step;
use crate::kit::prelude::*;

/// What a component's earlier units say of the size of its next.
#[signal_type]
pub struct Expectation {
    /// The size guess.
    pub guess: Bits<4>,
    /// The guess plus the shift that it was made at, stopping at 10.
    pub reach: Bits<4>,
}

/// What the prefix says, at step 5.
#[signal_type]
pub struct Header {
    /// There is a unit.
    pub valid: Bit,
    /// Its group comes from the colour history.
    pub copied: Bit,
    /// If not, the bits in each residual.
    pub size: Bits<4>,
    /// That is more than was expected.
    pub grown: Bit,
    /// The component's shift.
    pub shift: Bits<4>,
    /// The size guess before the unit.
    pub guess: Bits<4>,
    /// The reach before the unit.
    pub reach: Bits<4>,
}

/// Reads a unit's unary prefix, which gives the size of its residuals and, for Y, the group's mode. Pixel clock.
#[gateware]
pub struct Prefix {
    /// The pixel clock.
    pub clock: Signal<In, Clock>,
    /// Level: the ring turns.
    pub turning: Signal<In, Bit>,
    /// Step 4, with the next four.
    pub step_4: Signal<In, Step>,
    /// The unit.
    pub window: Signal<In, Bits<44>>,
    /// Its shift.
    pub shift: Signal<In, Bits<4>>,
    /// How many flatness bits it begins with.
    pub flat_bits: Signal<In, Bits<2>>,
    /// What its component expects.
    pub before_unit: Signal<In, Expectation>,
    /// At step 5: the result.
    pub header: Signal<Out, Header>,
    /// At step 5: the bits after the prefix.
    pub body: Signal<Out, Bits<33>>,
    /// At step 5: the unit's length, or zero if there is none.
    pub used: Signal<Out, Bits<6>>,
    #[value(11)]
    sample_bits: Constant<Bits<4>>,
    #[value(5)]
    index_bits: Constant<Bits<6>>,
    zeros: LeadingZeros,
    found: DFF<Header>,
    /// The flatness bits and the prefix together.
    lead: DFF<Bits<4>>,
    kept: DFF<Bits<44>>,
    head: Signal<Local, Bits<14>>,
    /// The expected size plus the shift.
    floor: Signal<Local, Bits<4>>,
    luma: Signal<Local, Bit>,
    after_copy: Signal<Local, Bit>,
    limit: Signal<Local, Bits<4>>,
    capped: Signal<Local, Bit>,
    skipped: Signal<Local, Bits<4>>,
    rest: Signal<Local, Bits<44>>,
    size: Signal<Local, Bits<6>>,
}

impl Logic for Prefix {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, found, lead, kept);
        self.head.next = self.window.val().get_bits::<14>(30) << self.flat_bits.val();
        self.zeros.bits.next = self.head.val().get_bits::<11>(3);
        self.floor.next = self.shift.val();
        if self.before_unit.val().reach > self.shift.val() {
            self.floor.next = self.before_unit.val().reach;
        }
        // Y has one code more than the sizes need: the longest, or after a copied group the shortest, means a copy.
        self.luma.next = self.step_4.val().first;
        self.after_copy.next =
            self.luma.val() && self.found.q.val().copied && !self.step_4.val().opening;
        self.limit.next = self.sample_bits.val() - self.floor.val();
        if self.luma.val() {
            self.limit.next = self.sample_bits.val() + 1 - self.floor.val();
        }
        self.capped.next = self.zeros.count.val() >= self.limit.val();
        self.skipped.next = bit_cast::<4, 2>(self.flat_bits.val());

        if self.turning.val() {
            self.kept.d.next = self.window.val();
            self.found.d.next.valid = self.step_4.val().valid;
            self.found.d.next.grown = !self.head.val().get_bit(13)
                && (!self.after_copy.val() || !self.head.val().get_bit(12));
            self.found.d.next.shift = self.shift.val();
            self.found.d.next.guess = self.before_unit.val().guess;
            self.found.d.next.reach = self.before_unit.val().reach;
            if self.capped.val() {
                self.found.d.next.size = self.sample_bits.val() - self.shift.val();
                self.lead.d.next = self.skipped.val() + self.limit.val();
            } else {
                self.found.d.next.size = self.floor.val() - self.shift.val()
                    + self.zeros.count.val()
                    - bit_cast::<4, 1>(self.after_copy.val().into());
                self.lead.d.next = self.skipped.val() + 1 + self.zeros.count.val();
            }
            if self.after_copy.val() {
                self.found.d.next.copied = self.head.val().get_bit(13);
            } else if self.luma.val() {
                self.found.d.next.copied = self.capped.val();
            } else if self.found.q.val().copied {
                self.lead.d.next = 0.into();
            }
        }

        self.header.next = self.found.q.val();
        self.rest.next = self.kept.q.val() << (self.lead.q.val() & 12);
        self.rest.next = self.rest.val() << (self.lead.q.val() & 3);
        self.body.next = self.rest.val().get_bits::<33>(11);
        self.size.next = bit_cast::<6, 4>(self.found.q.val().size);
        self.size.next = (self.size.val() << 1) + self.size.val();
        if self.found.q.val().copied {
            self.size.next = self.index_bits.val();
        }
        self.used.next = 0.into();
        if self.found.q.val().valid {
            self.used.next = bit_cast::<6, 4>(self.lead.q.val()) + self.size.val();
        }
    }
}
