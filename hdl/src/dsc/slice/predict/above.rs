//! The line store.

use super::Components;
use crate::common::{Ram, RamStyle};
use crate::dsc::pps::Coding;
use crate::dsc::step::Step;
use crate::kit::prelude::*;

/// Keeps each line for the next, rounded to the depth that the PPS names. Pixel clock.
///
/// Both outputs show the end pixel once more, one clock before the line and one after.
#[gateware]
pub struct LineAbove {
    /// The pixel clock.
    pub clock: Signal<In, Clock>,
    /// Steps 0 to 15.
    pub steps: [Signal<In, Step>; 16],
    /// Level, from the PPS.
    pub coding: Signal<In, Coding>,
    /// At step 14: the pixel to keep.
    pub colour: Signal<In, Bits<32>>,
    /// At step 2: the pixel above.
    pub early: Signal<Out, Bits<32>>,
    /// At step 8: the same.
    pub late: Signal<Out, Bits<32>>,
    /// Level, for each component: the bits of a sample that its depth uses, which is also its greatest value.
    pub used: [Signal<Out, Bits<11>>; 3],
    memory: Ram<Bits<32>, 13>,
    reading: DFF<Bits<13>>,
    writing: DFF<Bits<13>>,
    fetched: [DFF<Bits<32>>; 7],
    rounded: [DFF<Bits<11>>; 3],
    samples: Components,
    unstored: Signal<Local, Bits<12>>,
    sample: Signal<Local, Bits<11>>,
    sum: Signal<Local, Bits<12>>,
}

impl LineAbove {
    /// For slices of up to `widest` pixels.
    pub fn new(widest: usize) -> Self {
        Self {
            memory: Ram::new(widest, RamStyle::Block),
            ..Self::blank()
        }
    }
}

impl Logic for LineAbove {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, reading, writing, fetched[0]);
        self.reading.d.next = 0.into();
        if self.steps[0].val().inside_slice {
            self.reading.d.next = self.reading.q.val() + 1;
        }
        self.memory.read_clock.next = self.clock.val();
        self.memory.read.next =
            self.steps[0].val().inside_slice || !self.steps[1].val().inside_slice;
        self.memory.read_address.next = self.reading.q.val();
        self.fetched[0].d.next = self.memory.read_data.val();
        for n in 1..7 {
            clock!(self, clock, fetched[n]);
            self.fetched[n].d.next = self.fetched[n - 1].q.val();
        }
        self.early.next = self.fetched[0].q.val();
        self.late.next = self.fetched[6].q.val();

        self.samples.colour.next = self.colour.val();
        self.unstored.next = bit_cast::<12, 3>(self.coding.val().unstored);
        for c in 0..3 {
            clock!(self, clock, rounded[c]);
            self.sample.next = self.samples.each[c].val();
            self.sum.next = bit_cast::<12, 11>(self.sample.val())
                + (self.unstored.val() ^ (self.unstored.val() >> 1));
            if self.sum.val().get_bit(11) {
                self.sum.next = 0xFFF.into();
            }
            self.rounded[c].d.next = bit_cast::<11, 12>(self.sum.val() & !self.unstored.val());
        }
        self.writing.d.next = 0.into();
        if self.steps[15].val().inside_slice {
            self.writing.d.next = self.writing.q.val() + 1;
        }
        self.memory.write_clock.next = self.clock.val();
        self.memory.write.next = self.steps[15].val().inside_slice;
        self.memory.write_address.next = self.writing.q.val();
        self.memory.write_data.next = bit_cast::<32, 11>(self.rounded[0].q.val() >> 1)
            | (bit_cast::<32, 11>(self.rounded[1].q.val()) << 10)
            | (bit_cast::<32, 11>(self.rounded[2].q.val()) << 21);

        self.used[1].next = 0x7FC.into();
        if self.coding.val().ten_bits {
            self.used[1].next = 0x7FF.into();
        }
        self.used[0].next = self.used[1].val() << 1;
        self.used[2].next = self.used[1].val();
    }
}
