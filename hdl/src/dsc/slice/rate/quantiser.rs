//! The QP of each group, and what flatness does to it.

use crate::dsc::pps::Coding;
use crate::dsc::step::Step;
use crate::kit::prelude::*;

/// The quantisation shift at each QP, for 8 and then for 10 bits a colour.
const LUMA_SHIFTS: [&[u32]; 2] = [
    &[0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 5, 6, 7],
    &[0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 7, 8, 9],
];
const CHROMA_SHIFTS: [&[u32]; 2] = [
    &[0, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 8, 8, 8],
    &[
        0, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 8, 8, 9, 10, 10, 10,
    ],
];

/// Holds the QP, reads the flatness bits, and gives each unit its shift. Pixel clock.
#[gateware]
pub struct Quantiser {
    /// The pixel clock.
    pub clock: Signal<In, Clock>,
    /// Step 3.
    pub step_3: Signal<In, Step>,
    /// Step 4.
    pub step_4: Signal<In, Step>,
    /// Level, from the PPS.
    pub coding: Signal<In, Coding>,
    /// Level: the greatest QP of the last range, at which flatness has no effect.
    pub top_qp: Signal<In, Bits<5>>,
    /// At step 4: the unit's first three bits.
    pub head: Signal<In, Bits<3>>,
    /// At a group's third step 4: what rate control made of the group before.
    pub chosen: Signal<In, Bits<5>>,
    /// At step 4: the group's QP.
    pub qp: Signal<Out, Bits<5>>,
    /// Then: that of the group before, which in 1.2 flatness has lowered too.
    pub qp_before: Signal<Out, Bits<5>>,
    /// Then: the unit's shift.
    pub shift: Signal<Out, Bits<4>>,
    /// Then: how many flatness bits it begins with.
    pub flat_bits: Signal<Out, Bits<2>>,
    /// From a group's second step 4: one of its four groups is signalled as flat.
    pub flat_signalled: Signal<Out, Bit>,
    luma: ShiftTable,
    chroma: ShiftTable,
    current: DFF<Bits<5>>,
    previous: DFF<Bits<5>>,
    unit_shift: DFF<Bits<4>>,
    bit_count: DFF<Bits<2>>,
    announced: DFF<Bit>,
    signalled: DFF<Bit>,
    flat_quarter: DFF<Bits<2>>,
    very: DFF<Bit>,
    /// The group is somewhat flat, which takes 4 from the QP, or very flat, which sets it.
    lowering: DFF<Bit>,
    setting: DFF<Bit>,
    very_flat_qp: Signal<Local, Bits<5>>,
    /// The least QP at which a group can be very flat.
    very_from: Signal<Local, Bits<5>>,
    line_end: Signal<Local, Bit>,
    flat: Signal<Local, Bit>,
    very_flat: Signal<Local, Bit>,
    /// The next group's QP, and this one's, after flatness.
    flattened: [Signal<Local, Bits<5>>; 2],
}

impl Quantiser {
    /// With its tables.
    pub fn new() -> Self {
        Self {
            luma: ShiftTable::new(LUMA_SHIFTS, 1),
            chroma: ShiftTable::new(CHROMA_SHIFTS, 0),
            ..Self::blank()
        }
    }
}

impl Logic for Quantiser {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, current, previous, unit_shift, bit_count, announced, signalled);
        dff_setup!(self, clock, flat_quarter, very, lowering, setting);
        self.very_flat_qp.next = 1.into();
        self.very_from.next = 7.into();
        if self.coding.val().ten_bits {
            self.very_flat_qp.next = 5.into();
            self.very_from.next = 11.into();
        }
        self.chroma.ten_bits.next = self.coding.val().ten_bits;
        self.chroma.qp.next = self.current.q.val();
        if self.step_4.val().first {
            self.unit_shift.d.next = self.chroma.shift.val();
            self.bit_count.d.next = 0.into();
            if self.step_4.val().quarter == 3 {
                self.announced.d.next = self.bit_count.q.val().any() && self.head.val().get_bit(2);
            } else if self.step_4.val().quarter == 0 {
                self.signalled.d.next = self.bit_count.q.val().any();
                if self.bit_count.q.val() == 3 {
                    self.very.d.next = self.head.val().get_bit(2);
                    self.flat_quarter.d.next = self.head.val().get_bits::<2>(0);
                } else if self.bit_count.q.val() == 2 {
                    self.very.d.next = false;
                    self.flat_quarter.d.next = self.head.val().get_bits::<2>(1);
                }
            }
        }

        self.line_end.next = self.coding.val().version_2 && self.step_4.val().rightmost;
        self.flat.next = self.current.q.val() < self.top_qp.val()
            && (self.line_end.val()
                || (self.signalled.q.val()
                    && self.flat_quarter.q.val() == self.step_4.val().quarter));
        self.very_flat.next = (self.very.q.val() || self.line_end.val())
            && self.current.q.val() >= self.very_from.val();
        if self.step_4.val().second {
            self.very.d.next = self.very.q.val() || self.line_end.val();
            self.lowering.d.next = self.flat.val();
            self.setting.d.next = self.flat.val() && self.very_flat.val();
        }

        self.flattened[0].next = self.chosen.val();
        self.flattened[1].next = self.current.q.val();
        for n in 0..2 {
            if self.step_3.val().opening || self.step_4.val().opening {
                self.flattened[n].next = 0.into();
            } else if self.setting.q.val() {
                self.flattened[n].next = self.very_flat_qp.val();
            } else if self.lowering.q.val() && self.flattened[n].val().get_bits::<3>(2) == 0 {
                self.flattened[n].next = 0.into();
            } else if self.lowering.q.val() {
                self.flattened[n].next = self.flattened[n].val() - 4;
            }
        }
        self.luma.ten_bits.next = self.coding.val().ten_bits;
        self.luma.qp.next = self.flattened[0].val();
        if self.step_4.val().third || (self.step_3.val().opening && self.step_3.val().first) {
            self.current.d.next = self.flattened[0].val();
            self.unit_shift.d.next = self.luma.shift.val();
            self.previous.d.next = self.current.q.val();
            if self.coding.val().version_2 {
                self.previous.d.next = self.flattened[1].val();
            }
            self.bit_count.d.next = 0.into();
            if self.step_4.val().quarter == 2 {
                if self.flattened[0].val() >= self.coding.val().flat_from
                    && self.flattened[0].val() <= self.coding.val().flat_to
                {
                    self.bit_count.d.next = 1.into();
                }
            } else if self.step_4.val().quarter == 3 && self.announced.q.val() {
                self.bit_count.d.next = 2.into();
                if self.flattened[0].val() >= self.very_from.val() {
                    self.bit_count.d.next = 3.into();
                }
            }
        }
        self.qp.next = self.current.q.val();
        self.qp_before.next = self.previous.q.val();
        self.shift.next = self.unit_shift.q.val();
        self.flat_bits.next = self.bit_count.q.val();
        self.flat_signalled.next = self.signalled.q.val();
    }
}

/// A component's shift at a QP, with its unused low bits.
#[gateware]
struct ShiftTable {
    ten_bits: Signal<In, Bit>,
    qp: Signal<In, Bits<5>>,
    shift: Signal<Out, Bits<4>>,
    /// For each depth in turn, each bit of the shift at every QP.
    planes: Vec<Constant<Bits<32>>>,
}

impl ShiftTable {
    /// `unused` is the component's number of unused bits at 10 bits a colour.
    fn new(shifts: [&[u32]; 2], unused: u32) -> Self {
        let plane = |shifts: &[u32], unused: u32, bit: u32| {
            let at = |qp: usize| shifts[qp.min(shifts.len() - 1)] + unused;
            constant((0..32).map(|qp| (at(qp) >> bit & 1) << qp).sum::<u32>())
        };
        let eight = (0..4).map(|bit| plane(shifts[0], unused + 2, bit));
        let ten = (0..4).map(|bit| plane(shifts[1], unused, bit));
        Self {
            planes: eight.chain(ten).collect(),
            ..Self::blank()
        }
    }
}

impl Logic for ShiftTable {
    #[hdl_gen]
    fn update(&mut self) {
        self.shift.next = 0.into();
        for bit in 0..4 {
            if (self.ten_bits.val() && self.planes[4 + bit].val().get_bit(self.qp.val().index()))
                || (!self.ten_bits.val() && self.planes[bit].val().get_bit(self.qp.val().index()))
            {
                self.shift.next = self.shift.val() | (1 << bit);
            }
        }
    }
}
