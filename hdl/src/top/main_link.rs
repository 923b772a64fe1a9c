//! Wires the main link, from raw bits to pixels.

use crate::kit::prelude::*;
use crate::link::{
    ActiveLanes, Alignment, LaneReport, Lanes, LinkReport, LinkSettings, Payload, SettingsCrossing,
    Slot, StatusCrossing, StreamDecoder,
};
use crate::video::VideoPath;
use crate::{Beat, Pixel, VideoFormat};
use edp_tcon_panel::{LaneCount, Pixels, Symbols};

/// Raw lane bits in, uncompressed pixels out. It adapts by itself all the time, so it needs no word of training.
#[gateware]
pub struct MainLink {
    /// Each lane's recovered clock. Lane 0's is the link clock.
    pub lane_clock: Vec<Signal<In, Clock>>,
    /// For each lane, ten wire bits for each symbol of a clock: earliest first and lowest, at any bit offset.
    pub raw: Vec<Vec<Signal<In, Bits<10>>>>,

    /// The clock of the settings and reports.
    pub control_clock: Signal<In, Clock>,
    /// The source's choices.
    pub settings: Signal<In, LinkSettings>,
    /// What each lane sees.
    pub lane_reports: Vec<Signal<Out, LaneReport>>,
    /// What the lanes make together.
    pub report: Signal<Out, LinkReport>,

    /// The clock of the pixels. It must be at least the pixel rate divided by the pixels a clock.
    pub pixel_clock: Signal<In, Clock>,
    /// The video.
    pub format: Signal<Out, VideoFormat>,
    /// What `pixels` are.
    pub beat: Signal<Out, Beat>,
    /// The pixels.
    pub pixels: Vec<Signal<Out, Pixel>>,

    /// Level, on the link clock like all that follow: lanes in use.
    pub lanes_in_use: Signal<Out, ActiveLanes>,
    /// Level for each lane, on its own clock: its pair is swapped.
    pub inverted: Vec<Signal<Out, Bit>>,
    /// How far the deskew is trusted.
    pub alignment: Signal<Out, Alignment>,
    /// Level: `slots` can be believed.
    pub descrambling: Signal<Out, Bit>,
    /// Descrambled symbol times, earliest first.
    pub slots: Vec<Signal<Out, Slot>>,
    /// What `words` holds.
    pub payload: Signal<Out, Payload>,
    /// Successive symbol times of a line, without fill: a byte for each lane.
    pub words: Vec<Signal<Out, Bits<32>>>,
    /// Level: the pixel clock is too slow, and pixels are being lost.
    pub overrun: Signal<Out, Bit>,

    inward: SettingsCrossing,
    lanes: Lanes,
    stream: StreamDecoder,
    video: VideoPath,
    outward: StatusCrossing,
    clock: Signal<Local, Clock>,
}

impl MainLink {
    /// For at most `lanes` lanes.
    pub fn new(lanes: LaneCount, symbols: Symbols, pixels: Pixels) -> Self {
        let (lanes, symbols, pixels) = (lanes.count(), symbols.count(), pixels.count());
        Self {
            lane_clock: many(lanes),
            raw: (0..lanes).map(|_| many(symbols)).collect(),
            lane_reports: many(lanes),
            pixels: many(pixels),
            inverted: many(lanes),
            slots: many(symbols),
            words: many(symbols),
            lanes: Lanes::new(lanes, symbols),
            stream: StreamDecoder::new(lanes, symbols),
            video: VideoPath::new(lanes, symbols, pixels),
            ..Self::blank()
        }
    }
}

impl Logic for MainLink {
    #[hdl_gen]
    fn update(&mut self) {
        self.clock.next = self.lane_clock[0].val();
        clock!(self, clock, inward, stream);
        clock!(self, pixel_clock, video, outward);
        self.inward.control_clock.next = self.control_clock.val();
        self.inward.wanted.next = self.settings.val();
        self.inward.alignment.next = self.lanes.alignment.val();

        self.lanes.control_clock.next = self.control_clock.val();
        self.lanes.options.next = self.inward.options.val();
        self.lanes.in_use.next = self.inward.in_use.val();

        for l in 0..self.raw.len() {
            self.lanes.lane_clock[l].next = self.lane_clock[l].val();
            for s in 0..self.slots.len() {
                self.lanes.raw[l][s].next = self.raw[l][s].val();
            }
            self.stream.lane_words[l].next = self.lanes.words[l].val();
            self.lane_reports[l].next = self.lanes.reports[l].val();
            self.inverted[l].next = self.lanes.inverted[l].val();
        }
        self.stream.settings.next = self.inward.settings.val();
        self.stream.trusted.next = self.inward.trusted.val();
        self.stream.link_up.next = self.lanes.locked.val() && !self.lanes.skewed.val();

        self.video.link_clock.next = self.clock.val();
        self.video.lanes.next = self.inward.settings.val().lanes;
        self.video.format.next = self.stream.format.val();
        self.video.payload.next = self.stream.payload.val();
        self.video.width.next = self.outward.format.val().width;
        for s in 0..self.slots.len() {
            self.video.words[s].next = self.stream.words[s].val();
            self.words[s].next = self.stream.words[s].val();
            self.slots[s].next = self.stream.slots[s].val();
        }
        self.beat.next = self.video.beat.val();
        for p in 0..self.pixels.len() {
            self.pixels[p].next = self.video.pixels[p].val();
        }

        self.outward.link_clock.next = self.clock.val();
        self.outward.control_clock.next = self.control_clock.val();
        self.outward.link_format.next = self.stream.format.val();
        self.outward.link_report.next.skewed = self.lanes.skewed.val();
        self.outward.link_report.next.garbled = self.stream.state.val().garbled;
        self.outward.link_report.next.video = self.stream.format.val().live;
        self.outward.link_report.next.descrambling = self.stream.state.val().descrambling;
        self.outward.link_report.next.enhanced = self.stream.enhanced.val();
        self.report.next = self.outward.report.val();
        self.format.next = self.outward.format.val();
        self.lanes_in_use.next = self.inward.settings.val().lanes;
        self.alignment.next = self.lanes.alignment.val();
        self.descrambling.next = self.stream.state.val().descrambling;
        self.payload.next = self.stream.payload.val();
        self.overrun.next = self.video.overrun.val();
    }
}
