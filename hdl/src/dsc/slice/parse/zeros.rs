//! A priority encoder.

use crate::kit::prelude::*;

/// Counts leading zeros. It has no clock.
#[gateware]
pub struct LeadingZeros {
    /// The bits.
    pub bits: Signal<In, Bits<11>>,
    /// From 0 to 11.
    pub count: Signal<Out, Bits<4>>,
}

impl Logic for LeadingZeros {
    #[hdl_gen]
    fn update(&mut self) {
        self.count.next = 11.into();
        for n in 0..11 {
            if self.bits.val().get_bit(n) {
                self.count.next = (10 - n).to_bits();
            }
        }
    }
}
