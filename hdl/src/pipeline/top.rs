//! Wires the timing controller together.

use super::scanout::Scanout;
use super::{BacklightDrive, GlassDrive, PanelPins, PipelineConfig, StrobeWrite};
use crate::backlight::BacklightControl;
use crate::common::{Snapshot, Synchroniser};
use crate::frc::FrameRateControl;
use crate::kit::prelude::*;
use crate::timing::{Geometry, StrobeGenerator};
use crate::{Beat, PanelSettings, PanelStatus, Pixel, VideoFormat, Vsc};
use anyhow::Result;

const _: () = assert!(FrameRateControl::LATENCY == StrobeGenerator::LATENCY);

/// The timing controller: takes a pixel stream, and drives the glass and the backlight without ever stopping.
///
/// A line reaches the glass about two lines after it came in. There is no reset.
#[gateware]
pub struct PanelPipeline {
    /// The free-running pixel clock. Every port is on it, unless it says otherwise.
    pub pixel_clock: Signal<In, Clock>,
    /// The clock of `settings` and `status`.
    pub control_clock: Signal<In, Clock>,
    /// The incoming stream. Its lines must come at the source's line rate, but may have any gaps.
    pub beat: Signal<In, Beat>,
    /// Its pixels.
    pub pixels: Vec<Signal<In, Pixel>>,
    /// Level: its format, from at least three clocks before a frame starts.
    pub format: Signal<In, VideoFormat>,
    /// Level: the last VSC packet.
    pub vsc: Signal<In, Vsc>,
    /// Level, on the control clock: what the source asks over AUX.
    pub settings: Signal<In, PanelSettings>,
    /// On the control clock: what the panel reports over AUX.
    pub status: Signal<Out, PanelStatus>,
    /// Level, from any clock: the control pins.
    pub pins: Signal<In, PanelPins>,
    /// Moves a driver strobe.
    pub strobe: Signal<In, StrobeWrite>,
    /// The syncs and strobes for the glass, and what it is showing.
    pub glass: Signal<Out, GlassDrive>,
    /// The pixels for the glass, at its depth and left-aligned. Those past the width are black.
    pub glass_pixels: Vec<Signal<Out, Pixel>>,
    /// For the LED driver.
    pub backlight: Signal<Out, BacklightDrive>,
    pin_crossing: Synchroniser<PanelPins>,
    settings_crossing: Snapshot<PanelSettings>,
    status_crossing: Snapshot<PanelStatus>,
    scanout: Scanout,
    frc: FrameRateControl,
    strobes: StrobeGenerator,
    light: Vec<BacklightControl>,
    dark: Constant<BacklightDrive>,
    no_status: Constant<PanelStatus>,
    lanes: usize,
    lights: usize,
}

impl PanelPipeline {
    /// The pipeline for `config`, or the reason why it cannot be built.
    pub fn new(config: &PipelineConfig) -> Result<Self> {
        let geometry = Geometry::new(config)?;
        let light = config.backlight.iter().map(|backlight| {
            BacklightControl::new(
                backlight,
                config.backlight_preset,
                config.clock_hz,
                config.time_scale,
            )
        });
        Ok(Self {
            pixels: many(geometry.pixels),
            glass_pixels: many(geometry.pixels),
            scanout: Scanout::new(&geometry, config),
            frc: FrameRateControl::new(config.pixels, config.glass_depth, config.frc),
            strobes: StrobeGenerator::new(&geometry, config)?,
            lights: light.len(),
            light: light.collect::<Result<_>>()?,
            lanes: geometry.pixels,
            ..Self::blank()
        })
    }
}

impl Logic for PanelPipeline {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(
            self,
            pixel_clock,
            pin_crossing,
            settings_crossing,
            scanout,
            frc,
            strobes
        );
        self.pin_crossing.foreign.next = self.pins.val();
        self.settings_crossing.source_clock.next = self.control_clock.val();
        self.settings_crossing.value.next = self.settings.val();
        self.status_crossing.source_clock.next = self.pixel_clock.val();
        self.status_crossing.clock.next = self.control_clock.val();
        self.status_crossing.value.next = self.no_status.val();
        self.status_crossing.value.next.in_sync = self.scanout.in_sync.val();
        self.status.next = self.status_crossing.copy.val();

        self.scanout.beat.next = self.beat.val();
        self.scanout.format.next = self.format.val();
        self.scanout.settings.next = self.settings_crossing.copy.val();
        self.scanout.pins.next = self.pin_crossing.synced.val();
        self.scanout.holding.next = false;
        self.frc.scan.next = self.scanout.scan.val();
        for i in 0..self.lanes {
            self.scanout.pixels[i].next = self.pixels[i].val();
            self.frc.pixels[i].next = self.scanout.painted[i].val();
            self.glass_pixels[i].next = self.frc.dithered[i].val();
        }
        self.strobes.scan.next = self.scanout.scan.val();
        self.strobes.change.next = self.strobe.val();
        self.strobes.out_of_limits.next = self.scanout.out_of_limits.val();
        self.strobes.refused.next = self.scanout.refused.val();
        self.glass.next = self.strobes.drive.val();

        self.backlight.next = self.dark.val();
        for i in 0..self.lights {
            clock!(self, pixel_clock, light[i]);
            self.light[i].led_en.next = self.pin_crossing.synced.val().led_en;
            self.light[i].pwm.next = self.pin_crossing.synced.val().pwm;
            self.light[i].settings.next = self.settings_crossing.copy.val();
            self.light[i].needed.next = 0xFFFF.into();
            self.backlight.next = self.light[i].drive.val();
        }
    }
}
