//! A frame store inside the FPGA.

use super::{FrameStageConfig, Outcome};
use crate::common::{Delay, Ram, RamStyle};
use crate::kit::prelude::*;
use crate::{Beat, Pixel};

/// Holds one frame in block RAM, or two so that the one being written does not harm the one being read. It is never late.
///
/// A beat is written as it leaves the store, so after its place has been read.
#[gateware]
pub struct BlockStore {
    /// The pixel clock.
    pub clock: Signal<In, Clock>,
    /// The beat to read.
    pub beat: Signal<In, Beat>,
    /// Beside the beat: write it. A frame is kept if all its beats are written.
    pub write: Signal<In, Bit>,
    /// That beat's pixels, as late as `stored`.
    pub late_pixels: Vec<Signal<In, Pixel>>,
    /// The kept frame's pixels, one clock after the beat, or two in a deep pipeline.
    pub stored: Vec<Signal<Out, Pixel>>,
    /// What became of the frames written.
    pub outcome: Signal<Out, Outcome>,
    memories: Vec<Ram<Pixel, 24>>,
    outputs: Vec<Delay<Pixel>>,
    /// The beat's place in bank 0. The banks are interleaved.
    address: DFF<Bits<24>>,
    late_address: Delay<Bits<24>>,
    late_write: Delay<Bit>,
    late_kept: Delay<Bit>,
    /// The kept frame's bank.
    front: DFF<Bits<24>>,
    spoiled: DFF<Bit>,
    filled: DFF<Bit>,
    banks: Constant<Bits<24>>,
    last_bank: Constant<Bits<24>>,
    address_mask: Constant<Bits<24>>,
}

impl BlockStore {
    /// For the frames of `config`.
    pub fn new(config: &FrameStageConfig) -> Self {
        let (pixels, banks) = (config.pixels.count(), config.block_ram_banks());
        let (depth, latency) = (banks * config.beats(), config.store_latency());
        let memory = |_| Ram::new(depth, RamStyle::Block);
        Self {
            late_pixels: many(pixels),
            stored: many(pixels),
            memories: (0..pixels).map(memory).collect(),
            outputs: (0..pixels).map(|_| Delay::new(latency - 1)).collect(),
            late_address: Delay::new(latency),
            late_write: Delay::new(latency),
            late_kept: Delay::new(latency),
            banks: constant(banks),
            last_bank: constant(banks - 1),
            address_mask: constant(depth.next_power_of_two() - banks),
            ..Self::blank()
        }
    }
}

impl Logic for BlockStore {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, address, front, spoiled, filled);
        clock!(self, clock, late_address, late_write, late_kept);
        if self.beat.val().frame_end {
            self.address.d.next = 0.into();
            self.spoiled.d.next = false;
        } else if self.beat.val().valid {
            self.address.d.next =
                (self.address.q.val() + self.banks.val()) & self.address_mask.val();
            self.spoiled.d.next = self.spoiled.q.val() | !self.write.val();
        }
        self.late_address.early.next = self.address.q.val();
        self.late_write.early.next = self.beat.val().valid & self.write.val();
        self.late_kept.early.next =
            self.beat.val().frame_end & self.write.val() & !self.spoiled.q.val();
        if self.late_kept.late.val() {
            self.front.d.next = !self.front.q.val() & self.last_bank.val();
            self.filled.d.next = true;
        }
        self.outcome.next.kept = self.late_kept.late.val();
        self.outcome.next.lost = false;
        self.outcome.next.filled = self.filled.q.val();

        for p in 0..self.memories.len() {
            clock!(self, clock, outputs[p]);
            self.memories[p].read_clock.next = self.clock.val();
            self.memories[p].read.next = self.beat.val().valid;
            self.memories[p].read_address.next = self.address.q.val() | self.front.q.val();
            self.outputs[p].early.next = self.memories[p].read_data.val();
            self.stored[p].next = self.outputs[p].late.val();
            self.memories[p].write_clock.next = self.clock.val();
            self.memories[p].write.next = self.late_write.late.val();
            self.memories[p].write_address.next =
                self.late_address.late.val() | (!self.front.q.val() & self.last_bank.val());
            self.memories[p].write_data.next = self.late_pixels[p].val();
        }
    }
}
