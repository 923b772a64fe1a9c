use crate::runner::Proof;
use edp_tcon_hdl::timing::{Geometry, Raster};
use edp_tcon_hdl::PipelineConfig;
use edp_tcon_panel::{Mode, Panel};

/// Both extremes of a line, a free-running frame, and video that is given up.
const TINY_CASES: &str = "
    cover (scan_line_start && length == SHORTEST && scan_frame_start && framed_q && blanks_q == LEAST_BLANK);
    cover (scan_line_start && begun_q && length == LONGEST);
    cover (scan_frame_start && framed_q && alone);
    cover (scan_frame_start && scan_showing == 0 && gap > LONGEST_WAIT);";

fn proof(name: &str, config: &PipelineConfig, limits: &str, cases: &str) -> Proof {
    let raster = Raster::new(&Geometry::new(config).unwrap());
    let body = include_str!("timing.sv");
    let harness = format!("localparam {limits}; {body} always @* begin {cases} end");
    Proof::new(name, raster, &harness).steps(2, 115)
}

fn config(panel: &str) -> PipelineConfig {
    PipelineConfig::new(&Panel::builtin(panel).unwrap()).unwrap()
}

/// 4x4 at 2 pixels a clock, so that whole frames are within the solver's reach.
fn tiny() -> Proof {
    let mut config = config("demo");
    config.modes = vec![Mode::new([4, 2, 2, 16], [4, 1, 1, 8], 100_000)];
    config.adaptive_sync = None;
    let limits = "BEATS = 2, SHORTEST = 6, NATIVE = 8, LONGEST = 40, \
                  HEIGHT = 4, LEAST_BLANK = 2, NATIVE_BLANK = 4, LONGEST_WAIT = 104";
    proof("timing", &config, limits, TINY_CASES)
}

#[test]
fn the_raster_keeps_its_periods() {
    tiny().holds();
}

#[test]
fn the_raster_of_the_fastest_panel_keeps_its_periods() {
    let limits = "BEATS = 320, SHORTEST = 333, NATIVE = 340, LONGEST = 2826, \
                  HEIGHT = 1600, LEAST_BLANK = 17, NATIVE_BLANK = 200, LONGEST_WAIT = 4659568";
    let running = "cover (x == 10 && !alone);";
    proof("timing-240", &config("n160gme-gqc"), limits, running).holds();
}

#[test]
fn a_raster_that_can_be_hurried_into_a_runt_is_refuted() {
    tiny().fails_with("ending$d = may_end$q && ", "ending$d = ");
}

#[test]
fn a_raster_that_can_skip_its_blanking_is_refuted() {
    tiny().fails_with("below_least_blank$d = 1'b1", "below_least_blank$d = 1'b0");
}
