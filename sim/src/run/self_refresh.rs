//! The source's part in panel self refresh.

use super::Run;
use crate::source::driver::{Demand, PsrOptions};
use crate::source::packet::SelfRefresh;
use anyhow::{ensure, Result};

/// States in DPCD 2008h.
const INACTIVE: u8 = 0;
const ACTIVE: u8 = 2;
/// Frames of video after self refresh.
const RESUMED_FRAMES: usize = 2;
/// How long each training pattern lasts when the link comes back without the handshake.
const PATTERN_MICROSECONDS: u64 = 500;

impl Run<'_> {
    /// If self refresh is wanted, allows it, and has the last frame of video announce it.
    pub(super) fn prepare_self_refresh(&mut self) -> Result<()> {
        if self.options.self_refresh_frames.is_some() {
            let options = PsrOptions {
                verify_crc: true,
                ..PsrOptions::default()
            };
            self.system
                .driver
                .enable_psr(&mut self.system.bench, options)?;
            let entry = SelfRefresh {
                active: true,
                update: false,
                crc: None,
            };
            self.vsc = Some((self.frames - 1, entry));
        }
        Ok(())
    }

    fn expect_state(&mut self, state: u8) -> Result<()> {
        let status = self.system.driver.psr_status(&mut self.system.bench)?;
        ensure!(
            (status.state, status.errors) == (state, 0),
            "self refresh: expected state {state} and no error, but DPCD has {status:?}"
        );
        Ok(())
    }

    /// Turns the link off for `frames` frames, and then brings the video back.
    pub(super) fn self_refresh(&mut self, frames: usize) -> Result<()> {
        self.expect_state(ACTIVE)?;
        self.system.driver.stop_link(&mut self.system.bench);
        self.system.framer().queue.clear();
        self.last_frame = None;
        self.awaited = Default::default();
        let shown = self.report.glass.len() + self.system.glass().frames.len() + frames;
        self.play_until(|run| run.report.glass.len() >= shown)?;
        self.expect_state(ACTIVE)?;

        let (driver, bench) = (&mut self.system.driver, &mut self.system.bench);
        match self.options.driver.handshake {
            true => drop(driver.train(bench, Demand::Exactly(self.link))?),
            false => driver.start_link_blind(bench, self.link, PATTERN_MICROSECONDS),
        }
        self.vsc = Some((self.queued, SelfRefresh::default()));
        self.start_video(RESUMED_FRAMES)?;
        let shown = self.report.glass.len() + self.system.glass().frames.len() + RESUMED_FRAMES;
        self.play_until(|run| run.report.glass.len() >= shown && run.is_drained())?;
        self.expect_state(INACTIVE)
    }
}
