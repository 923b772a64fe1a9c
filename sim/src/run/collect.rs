//! Writes the pictures that the gateware gives, and judges them.

use super::{PanelResult, ReceivedResult, Run, RunReport, PICOSECONDS_A_MILLISECOND};
use crate::files::{Picture, PictureFormat};
use crate::glass::GlassFrame;
use anyhow::Result;
use edp_tcon_hdl::Showing;
use edp_tcon_panel::Frc;
use std::fmt;
use std::rc::Rc;

/// Marks an error as the user's files' and not the gateware's.
#[derive(Debug)]
pub(super) struct FileError;

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("the simulation stopped")
    }
}

/// A picture that the source has been given.
pub(super) struct Awaited {
    pub picture: Rc<Picture>,
    /// It is another image than the one before, so overdrive may act on it.
    pub changed: bool,
}

/// The largest difference between two samples, in the levels of `shown`.
fn largest_difference(shown: &Picture, sent: &Picture) -> u16 {
    let [up, down] = [shown, sent].map(|picture| 10 - picture.depth.bits());
    let samples = shown
        .pixels
        .as_flattened()
        .iter()
        .zip(sent.pixels.as_flattened());
    samples
        .map(|(&shown, &sent)| shown.abs_diff(sent << down >> up))
        .max()
        .unwrap_or(0)
}

const RECEIVER: usize = 0;
const GLASS: usize = 1;

impl Run<'_> {
    fn write(&self, series: &str, number: usize, picture: &Picture) -> Result<()> {
        self.out.write_frame(
            series,
            number,
            picture,
            self.options.format.unwrap_or(PictureFormat::Png),
        )
    }

    /// What `stage` should show next. After a fault frames may be lost, so it is whichever waiting one fits best.
    fn awaited(&mut self, stage: usize, shown: &Picture) -> Option<Awaited> {
        let awaited = &mut self.awaited[stage];
        if !self.disturbed {
            return awaited.pop_front();
        }
        let best = awaited
            .iter()
            .min_by_key(|awaited| largest_difference(shown, &awaited.picture))?;
        Some(Awaited {
            picture: best.picture.clone(),
            changed: true,
        })
    }

    /// Takes the frames that have come. Returns whether any was written.
    pub(super) fn collect(&mut self) -> Result<bool> {
        let before = self.report.received.len() + self.report.glass.len();
        while let Some(frame) = self
            .system
            .bench
            .received
            .as_mut()
            .and_then(|r| r.frames.pop_front())
        {
            let number = self.report.received.len();
            self.write("received", number, &frame.picture)?;
            let exact = self
                .awaited(RECEIVER, &frame.picture)
                .is_some_and(|sent| *sent.picture == frame.picture);
            self.report.received.push(ReceivedResult { exact });
            self.require(exact || self.disturbed, || {
                format!("received-{number:03} is not the picture that was sent")
            });
        }
        while let Some(frame) = self.system.glass().frames.pop_front() {
            let waiting_for_picture = frame.showing == Showing::Black
                && self.report.glass.is_empty()
                && !self.options.no_video;
            if !waiting_for_picture {
                self.glass_frame(&frame)?;
            }
        }
        Ok(self.report.received.len() + self.report.glass.len() > before)
    }

    fn glass_frame(&mut self, frame: &GlassFrame) -> Result<()> {
        let number = self.report.glass.len();
        self.write("panel", number, &frame.picture)?;
        let backlight = self.system.bench.dut.get("backlight_level") as f64 / f64::from(u16::MAX);
        let pins = self.options.pins;
        if pins.cabc
            || pins.no_backlight
            || pins.pwm.is_some()
            || self.options.aux_backlight.is_some()
        {
            self.write("lit", number, &super::light::lit(&frame.picture, backlight))?;
        }
        let sent = match frame.showing {
            Showing::Video => self.awaited(GLASS, &frame.picture),
            Showing::Stored => self.ready.as_ref().map(|(_, shot)| Awaited {
                picture: shot.expected.clone(),
                changed: false,
            }),
            Showing::Black | Showing::SelfTest => None,
        };
        let difference = sent
            .as_ref()
            .map(|sent| largest_difference(&frame.picture, &sent.picture));
        let panel = &self.system.panel;
        let overdriven = sent.is_some_and(|sent| sent.changed)
            && panel.overdrive.is_some()
            && !pins.no_overdrive;
        let dithered = self.depth > panel.glass_depth && panel.frc != Frc::Off;
        let faithful = difference
            .is_some_and(|difference| overdriven || pins.cabc || difference <= u16::from(dithered));
        self.require(
            !self.options.has_video() || self.disturbed || (faithful && !frame.underrun),
            || format!("panel-{number:03} is not the picture that was sent"),
        );
        self.report.glass.push(PanelResult {
            showing: format!("{:?}", frame.showing).to_lowercase(),
            start_ms: self.system.glass().monitor.timing().seconds(frame.start) * 1e3,
            largest_difference: difference,
            backlight,
            out_of_limits: frame.out_of_limits,
        });
        Ok(())
    }

    fn require(&mut self, holds: bool, failure: impl FnOnce() -> String) {
        self.report.failures.extend((!holds).then(failure));
    }

    /// The last checks, and the files that describe the whole run.
    pub(super) fn conclude(mut self) -> Result<RunReport> {
        let milliseconds = |picoseconds: u64| picoseconds as f64 / PICOSECONDS_A_MILLISECOND;
        let timing = self.system.glass().monitor.timing();
        let first_picture = self.report.glass.first().zip(self.video_started);
        self.report.power.t2_ms = timing
            .first_de_clocks
            .map(|clocks| timing.seconds(clocks) * 1e3);
        self.report.power.t3_ms = self.system.bench.pins.hpd_rose.map(milliseconds);
        self.report.power.t7_ms =
            first_picture.map(|(first, started)| first.start_ms - milliseconds(started));
        let (power, limits) = (self.report.power, self.system.panel.power);
        for (name, time, limit) in [
            ("t2", power.t2_ms, limits.t2_ms),
            ("t3", power.t3_ms, limits.t3_ms),
            ("t7", power.t7_ms, limits.t7_ms),
        ] {
            let limit = f64::from(limit) / f64::from(self.system.panel.time_scale);
            self.require(time <= Some(limit), || {
                format!("{name} is over its limit of {limit} ms")
            });
        }
        self.require(timing.runt_lines + timing.runt_frames == 0, || {
            "the glass got a runt line or frame".into()
        });
        if self.disturbed {
            let recovered = self.report.received.last().is_some_and(|last| last.exact);
            self.require(recovered, || {
                "the picture is not exact again after the fault".into()
            });
        }
        self.report.timing = timing;
        self.report.missed_pixels = self.system.bench.dut.get("missed_pixels");
        self.report.memory = self
            .system
            .glass()
            .memory
            .as_ref()
            .map(|memory| memory.traffic);
        self.report.simulated_ms = milliseconds(self.system.bench.time());
        self.report.failures.extend(
            self.system
                .bench
                .take_breach()
                .map(|breach| format!("{breach:#}")),
        );
        self.system.bench.finish_trace()?;
        self.out
            .write("aux.log", self.system.driver.log().to_string())?;
        self.out.write_report(&self.report)?;
        Ok(self.report)
    }
}
