//! The model of the encoder's buffer.

use crate::dsc::control::Allowance;
use crate::dsc::pps::{Coding, RANGES, THRESHOLDS};
use crate::dsc::step::Step;
use crate::kit::prelude::*;

/// How full the buffer is after a group.
#[signal_type]
pub struct Fullness {
    /// It has fewer than 64 bits.
    pub nearly_empty: Bit,
    /// It has fewer than 192.
    pub low: Bit,
    /// It has room for fewer than 172 more.
    pub nearly_full: Bit,
}

/// Tracks the buffer's fullness, and finds the range that it is in. Pixel clock.
#[gateware]
pub struct Model {
    /// The pixel clock.
    pub clock: Signal<In, Clock>,
    /// Step 5.
    pub step_5: Signal<In, Step>,
    /// Step 6.
    pub step_6: Signal<In, Step>,
    /// Step 7.
    pub step_7: Signal<In, Step>,
    /// Level, from the PPS.
    pub coding: Signal<In, Coding>,
    /// Level, from the PPS.
    pub thresholds: [Signal<In, Bits<8>>; THRESHOLDS],
    /// Level, from the PPS.
    pub ranges: [Signal<In, Bits<16>>; RANGES],
    /// The shared part of the model.
    pub allowance: Signal<In, Allowance>,
    /// At step 6: the bits that the unit took.
    pub used: Signal<In, Bits<6>>,
    /// From a group's third step 7 to the next group's first step 6.
    pub fullness: Signal<Out, Fullness>,
    /// At a group's third step 6: the range of the group before.
    pub range: Signal<Out, Bits<16>>,
    /// Strobe: the buffer has under- or overflowed.
    pub damaged: Signal<Out, Bit>,
    /// Bits in the buffer, and bits that would still fit. Both are signed.
    full: DFF<Bits<18>>,
    room: DFF<Bits<18>>,
    /// The scaled fullness in the thresholds' units, less a little so that it reaches a threshold only by passing it.
    position: DFF<Bits<8>>,
    off_bottom: DFF<Bit>,
    off_top: DFF<Bit>,
    found: DFF<Bits<16>>,
    broken: DFF<Bit>,
    last_level: DFF<Bits<16>>,
    gain: Signal<Local, Bits<18>>,
    scaled_room: Signal<Local, Bits<32>>,
    scaled_full: Signal<Local, Bits<27>>,
    passed: Signal<Local, Bits<15>>,
    share: Signal<Local, Bits<16>>,
    picked: Signal<Local, Bits<16>>,
}

impl Logic for Model {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, full, room, position, off_bottom, off_top, found, broken, last_level
        );
        self.last_level.d.next = self.coding.val().model_size - 1;
        self.gain.next = bit_cast::<18, 6>(self.used.val());
        if self.step_6.val().valid {
            self.full.d.next =
                self.full.q.val() + self.gain.val() - bit_cast::<18, 8>(self.allowance.val().drain);
        }
        if self.step_6.val().third {
            self.room.d.next = self.allowance.val().ceiling - self.full.q.val() - self.gain.val();
        }
        self.fullness.next.nearly_empty = self.full.q.val().get_bits::<12>(6) == 0;
        self.fullness.next.low =
            self.full.q.val().get_bits::<10>(8) == 0 && self.full.q.val().get_bits::<2>(6) != 3;
        self.fullness.next.nearly_full =
            self.room.q.val().get_bits::<10>(8) == 0 && self.room.q.val().get_bits::<8>(0) < 172;

        self.scaled_room.next =
            self.room.q.val().get_bits::<16>(0) * bit_cast::<16, 10>(self.allowance.val().scale);
        self.scaled_full.next = (bit_cast::<27, 16>(self.last_level.q.val()) << 3)
            - bit_cast::<27, 26>(self.scaled_room.val().get_bits::<26>(0));
        self.broken.d.next = false;
        if self.step_7.val().third {
            self.position.d.next = self.scaled_full.val().get_bits::<8>(9);
            self.off_top.d.next = self.scaled_full.val().get_bits::<2>(17).any();
            self.off_bottom.d.next =
                self.scaled_full.val().get_bit(26) || self.room.q.val().get_bit(16);
            self.broken.d.next = self.full.q.val().get_bit(17) || self.room.q.val().get_bit(17);
        }
        if self.step_5.val().opening && self.step_5.val().first {
            self.full.d.next = 0.into();
            self.off_bottom.d.next = true;
        }

        self.passed.next = 1.into();
        self.share.next = 0.into();
        self.picked.next = 0.into();
        if self.step_6.val().second {
            for n in 0..THRESHOLDS {
                if !self.off_bottom.q.val()
                    && (self.off_top.q.val() || self.position.q.val() >= self.thresholds[n].val())
                {
                    self.passed.next = self.passed.val() | (2 << n);
                }
            }
            for n in 0..RANGES {
                self.share.next = 0.into();
                if (self.passed.val() >> n.to_bits::<4>()) == 1 {
                    self.share.next = self.ranges[n].val();
                }
                self.picked.next = self.picked.val() | self.share.val();
            }
            self.found.d.next = self.picked.val();
        }
        self.range.next = self.found.q.val();
        self.damaged.next = self.broken.q.val();
    }
}
