//! One lane's share of the test pictures.

use crate::kit::prelude::*;

/// Makes every fourth pixel of [`pattern::pixel`](super::pattern::pixel) and cuts them into bytes. Takes one clock.
#[gateware]
pub struct Painter {
    /// The symbol clock.
    pub clock: Signal<In, Clock>,
    /// Level: the line of the picture.
    pub y: Signal<In, Bits<4>>,
    /// Level: what this picture adds to red and green.
    pub brightness: Signal<In, Bits<10>>,
    /// Strobe: move to the next byte. A line is a whole number of bytes, so the next line follows by itself.
    pub take: Signal<In, Bit>,
    /// Level: the byte last taken.
    pub octet: Signal<Out, Bits<8>>,
    lane: Constant<Bits<10>>,
    /// Which four pixels of the line come next.
    group: DFF<Bits<3>>,
    /// The latest pixel, under what was left of the one before.
    window: DFF<Bits<36>>,
    /// Bits of the window that lie below `octet`.
    unsent: DFF<Bits<5>>,
    place: Signal<Local, Bits<10>>,
    red: Signal<Local, Bits<10>>,
    green: Signal<Local, Bits<10>>,
    blue: Signal<Local, Bits<10>>,
}

impl Painter {
    /// For lane 0, 1, 2 or 3.
    pub fn new(lane: usize) -> Self {
        Self {
            lane: constant(lane),
            ..Self::blank()
        }
    }
}

impl Logic for Painter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, group, window, unsent);
        self.place.next = (bit_cast::<10, 3>(self.group.q.val()) << 2) | self.lane.val();
        self.red.next = ((self.place.val() << 5) | self.place.val()) + self.brightness.val();
        self.place.next = bit_cast::<10, 4>(self.y.val()) << 2;
        self.green.next =
            ((self.place.val() << 4) | self.place.val() | self.lane.val()) + self.brightness.val();
        self.blue.next = !(self.red.val() ^ self.green.val());

        if self.take.val() {
            self.unsent.d.next = self.unsent.q.val() - 8;
            if self.unsent.q.val() < 8 {
                self.unsent.d.next = self.unsent.q.val() + 22;
                self.group.d.next = self.group.q.val() + 1;
                self.window.d.next = (self.window.q.val() << 30)
                    | (bit_cast::<36, 10>(self.red.val()) << 20)
                    | (bit_cast::<36, 10>(self.green.val()) << 10)
                    | bit_cast::<36, 10>(self.blue.val());
            }
        }
        self.octet.next = bit_cast::<8, 36>(
            self.window.q.val() >> bit_cast::<36, 5>(self.unsent.q.val() & 0b11110),
        );
    }
}
