//! The runs of control symbols that mean something.

use super::{Kind, Slot};
use crate::kit::prelude::*;

/// A bit for each recent symbol time, the latest lowest.
#[signal_type]
pub struct History {
    pub bs: Bits<11>,
    pub sr: Bits<4>,
    pub bf: Bits<3>,
    pub ss: Bit,
}

/// What the symbols up to one symbol time look like.
#[signal_type]
pub struct Shape {
    /// It is BS or SR.
    pub single: Bit,
    /// Three of the last four fit an enhanced marker.
    pub quadruple: Bit,
    /// It is SR.
    pub sr: Bit,
    /// The symbol three before was SR.
    pub sr_first: Bit,
    /// It could be an SR that a bit error has hit.
    pub suspect: Bit,
    /// If it is SR, it could be an SS that a bit error has hit.
    pub doubtful: Bit,
    /// It ends a run of commas that only training has.
    pub training: Bit,
}

/// Matches the last few symbols against each shape. Two clocks.
#[gateware]
pub struct ShapeMatcher {
    pub clock: Signal<In, Clock>,
    pub slot: Signal<In, Slot>,
    /// The history before this symbol time, a clock after `slot`.
    pub past: Signal<In, History>,
    /// A clock after `slot`: the symbol time after it is damaged.
    pub damage_follows: Signal<In, Bit>,
    /// A clock after `slot`: it is damaged.
    pub damaged: Signal<Out, Bit>,
    /// The history with it.
    pub present: Signal<Out, History>,
    pub shape: Signal<Out, Shape>,
    is_bs: DFF<Bit>,
    is_sr: DFF<Bit>,
    is_bf: DFF<Bit>,
    is_ss: DFF<Bit>,
    is_suspect: DFF<Bit>,
    is_damaged: DFF<Bit>,
    matched: DFF<Shape>,
    bs: Signal<Local, Bits<11>>,
    sr: Signal<Local, Bits<4>>,
    bf: Signal<Local, Bits<3>>,
    opens: Signal<Local, Bit>,
    closes: Signal<Local, Bit>,
}

impl Logic for ShapeMatcher {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, is_bs, is_sr, is_bf, is_ss, is_suspect, is_damaged, matched);
        self.is_bs.d.next = self.slot.val().kind == Kind::BS;
        self.is_sr.d.next = self.slot.val().kind == Kind::SR;
        self.is_bf.d.next = self.slot.val().kind == Kind::BF;
        self.is_ss.d.next = self.slot.val().kind == Kind::SS;
        self.is_damaged.d.next = self.slot.val().damaged;
        self.damaged.next = self.is_damaged.q.val();
        self.is_suspect.d.next = (self.slot.val().kind == Kind::Spare)
            || ((self.slot.val().kind == Kind::Data) && self.slot.val().damaged);

        self.bs.next = (self.past.val().bs << 1).replace_bit(0, self.is_bs.q.val());
        self.sr.next = (self.past.val().sr << 1).replace_bit(0, self.is_sr.q.val());
        self.bf.next = (self.past.val().bf << 1).replace_bit(0, self.is_bf.q.val());
        self.present.next.bs = self.bs.val();
        self.present.next.sr = self.sr.val();
        self.present.next.bf = self.bf.val();
        self.present.next.ss = self.is_ss.q.val();

        self.opens.next = self.bs.val().get_bit(3) || self.sr.val().get_bit(3);
        self.closes.next = self.is_bs.q.val() || self.is_sr.q.val();
        self.matched.d.next.single = self.closes.val();
        self.matched.d.next.quadruple =
            (self.opens.val() && self.closes.val() && (self.bf.val() & 0b110).any())
                || ((self.opens.val() || self.closes.val()) && ((self.bf.val() & 0b110) == 0b110));
        self.matched.d.next.sr = self.is_sr.q.val();
        self.matched.d.next.sr_first = self.sr.val().get_bit(3);
        // SR and SS are one bit apart, and mistaking one for the other upsets the disparity of what follows.
        self.matched.d.next.suspect =
            self.is_suspect.q.val() || (self.is_ss.q.val() && self.damage_follows.val());
        self.matched.d.next.doubtful = self.damage_follows.val() || self.past.val().ss;
        // Pattern 2 has BS, data, BS every ten symbols; pattern 3 has BS BS BS; pattern 4 has SR BS BS SR.
        self.matched.d.next.training = self.bs.val().get_bit(2)
            && ((self.is_bs.q.val() && (self.bs.val().get_bit(10) || self.bs.val().get_bit(1)))
                || (self.is_sr.q.val() && self.bs.val().get_bit(1) && self.sr.val().get_bit(3)));
        self.shape.next = self.matched.q.val();
    }
}
