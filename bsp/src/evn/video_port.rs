//! The parallel video output.

use super::pads::DoubleRate;
use edp_tcon_hdl::kit::prelude::*;
use edp_tcon_hdl::{GlassDrive, Pixel};

/// Sends two pixels a clock on 24 pins, one for each edge of a clock that is centred on them.
#[gateware]
pub(super) struct VideoPort {
    /// The pixel clock.
    pub clock: Signal<In, Clock>,
    /// The same, a quarter of a period later.
    pub late_clock: Signal<In, Clock>,
    /// The syncs.
    pub glass: Signal<In, GlassDrive>,
    /// The pixels, the left one first.
    pub pixels: [Signal<In, Pixel>; 2],
    /// The pad whose rising edge marks the left pixel.
    pub video_clock: Signal<Out, Bits<1>>,
    /// The pads: from the top, vertical sync, horizontal sync, data enable, red, green and blue.
    pub pads: Signal<Out, Bits<27>>,
    /// The pads are spread along the edge of the chip, so the way there gets a clock of its own.
    words: [DFF<Bits<27>>; 2],
    data_pads: DoubleRate<27>,
    clock_pad: DoubleRate<1>,
    pixel: Signal<Local, Pixel>,
    word: Signal<Local, Bits<27>>,
}

impl Logic for VideoPort {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, words[0], words[1], data_pads);
        for p in 0..2 {
            self.pixel.next = self.pixels[p].val();
            self.word.next = (bit_cast::<27, 10>(self.pixel.val().red >> 2) << 16)
                | (bit_cast::<27, 10>(self.pixel.val().green >> 2) << 8)
                | bit_cast::<27, 10>(self.pixel.val().blue >> 2);
            self.word.next = self.word.val().replace_bit(24, self.glass.val().de);
            self.word.next = self.word.val().replace_bit(25, self.glass.val().hsync);
            self.words[p].d.next = self.word.val().replace_bit(26, self.glass.val().vsync);
        }
        self.data_pads.early.next = self.words[0].q.val();
        self.data_pads.late.next = self.words[1].q.val();
        self.pads.next = self.data_pads.pads.val();
        clock!(self, late_clock, clock_pad);
        self.clock_pad.early.next = 1.into();
        self.clock_pad.late.next = 0.into();
        self.video_clock.next = self.clock_pad.pads.val();
    }
}
