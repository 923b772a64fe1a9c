//! `sim`: a source, the core and the glass, from power-on.

mod collect;
mod light;
mod options;
mod report;
mod script;
mod self_refresh;

pub use options::{Pins, RunOptions};
pub use report::{PanelResult, PowerTimes, ReceivedResult, RunReport, TrainedLink};

use crate::files::OutputFolder;
use crate::source::driver::DriverOptions;
use crate::source::packet::SelfRefresh;
use crate::system::{Shot, System};
use anyhow::{ensure, Result};
use edp_tcon_panel::{Depth, LinkConfig, Mode, Panel};
use std::collections::VecDeque;

const PICOSECONDS_A_MILLISECOND: f64 = 1e9;
/// Frames that show an overdriven change and its end, or a fault and the recovery.
const SETTLING_FRAMES: usize = 2;
const FAULT_FRAMES: usize = 6;

/// A simulation in progress.
struct Run<'a> {
    system: System,
    options: &'a RunOptions,
    out: &'a OutputFolder,
    progress: &'a dyn Fn(f64),
    mode: Mode,
    depth: Depth,
    link: LinkConfig,
    /// Frames of video to send.
    frames: usize,
    /// The last picture that was made ready, and its image's number.
    ready: Option<(usize, Shot)>,
    /// The source stays in vertical blanking once it has begun more frames than this. With none, it sends no video.
    last_frame: Option<usize>,
    /// The frame that carries a VSC packet, and the packet's fields.
    vsc: Option<(usize, SelfRefresh)>,
    /// Frames given to the source so far.
    queued: usize,
    /// What the receiver and the glass have yet to show, oldest first.
    awaited: [VecDeque<collect::Awaited>; 2],
    /// When the video's first active line was let go.
    video_started: Option<u64>,
    /// A fault has been injected, so frames may be lost or wrong.
    disturbed: bool,
    report: RunReport,
}

/// Simulates `panel`, and writes the pictures, `report.json`, `aux.log` and the trace into `out`.
///
/// An error is bad input or a missing tool. What the gateware got wrong is in [`RunReport::failures`].
pub fn simulate(
    panel: &Panel,
    options: &RunOptions,
    out: &OutputFolder,
    progress: &dyn Fn(f64),
) -> Result<RunReport> {
    let mode = options.mode(panel)?;
    options.check(panel, mode)?;
    let deepest = options.deepest_image(mode)?;
    let depth = options
        .depth
        .or(deepest)
        .unwrap_or(panel.depth)
        .min(panel.depth);
    // DSC has no 6-bit form.
    let depth = if panel.budget(mode, depth).needs_dsc() {
        depth.max(Depth::Eight)
    } else {
        depth
    };
    let budget = panel.budget(mode, depth);
    let cheapest = budget.link()?;
    let payload = budget
        .compressed_bps
        .filter(|_| budget.needs_dsc())
        .unwrap_or(budget.payload_bps);
    // As eDP drivers do, it uses every lane, at the slowest rate that will do.
    let enough =
        |link: &LinkConfig| link.lanes == panel.link.lanes && link.capacity_bps() >= payload;
    let slowest = panel
        .link
        .configs()
        .into_iter()
        .filter(enough)
        .min_by_key(|link| link.rate.mbps());
    let link = options.link.or(slowest).unwrap_or(cheapest);
    ensure!(
        link.capacity_bps() >= payload,
        "a link of {link} cannot carry {mode}; {cheapest} can"
    );

    let mut config = System::config(panel)?;
    if !options.has_video() {
        config.pipeline.self_test_frames = 1;
    }
    let driver = DriverOptions {
        compress: budget.needs_dsc(),
        adaptive_sync: !options.variable_refresh_hz.is_empty(),
        ..options.driver
    };
    let engine = options.engine(panel);
    let mut system = System::new(panel, config, engine, driver, options.seed)?;
    system.framer().style = options.style.clone();
    for (lane, delay) in system.bench.feed.channel.lanes.iter_mut().zip(options.skew) {
        (lane.delay, lane.needed_swing) = (delay, options.needed_swing);
    }
    options.pins.drive(panel, &mut system.bench.dut);
    system.bench.pins.pwm = options.pins.pwm;
    system.bench.start_trace(&out.path("trace.vcd"))?;
    system.bench.trace_window = options.trace.clone();

    let changes = options.images.len() > 1 && panel.overdrive.is_some();
    let frames = options.images.len().max(1) + if changes { SETTLING_FRAMES } else { 0 };
    let frames = frames.max(options.variable_refresh_hz.len());
    let fewest_frames = match (options.fault, options.self_refresh_frames) {
        (Some(_), _) => FAULT_FRAMES,
        // The panel stores a frame only if it was already showing the one before.
        (None, Some(_)) => 2,
        (None, None) => 1,
    };
    let mut run = Run {
        report: RunReport::new(panel, engine),
        system,
        options,
        out,
        progress,
        mode: *mode,
        depth,
        link,
        frames: options.frames.unwrap_or(frames).max(fewest_frames),
        ready: None,
        last_frame: None,
        vsc: None,
        queued: 0,
        awaited: Default::default(),
        video_started: None,
        disturbed: false,
    };
    if let Some(deepest) = deepest.filter(|&deepest| deepest > depth) {
        run.report.warnings.push(format!(
            "an image has {deepest} bits a colour, and is sent with {depth}"
        ));
    }
    match run.script() {
        Err(error) if error.is::<collect::FileError>() => return Err(error),
        Err(error) => run.report.failures.push(format!("{error:#}")),
        Ok(()) => {}
    }
    run.conclude()
}
