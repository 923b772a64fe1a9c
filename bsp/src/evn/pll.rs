//! The ECP5's PLL, fed from the board's oscillator.

use crate::primitive::{wrap, Instance};
use edp_tcon_hdl::kit::prelude::*;

/// The oscillator. It cannot be divided, since the phase detector needs 10 MHz.
pub(super) const OSCILLATOR_HZ: u64 = 12_000_000;
/// The multiples of the oscillator at which the VCO is within 400 to 800 MHz.
const VCO_MULTIPLES: std::ops::RangeInclusive<u64> = 34..=66;
const MOST_DIVISION: u64 = 128;

/// A VCO frequency and what it is divided by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Synthesis {
    /// The VCO runs at the oscillator times both. The feedback output has the first.
    feedback: u64,
    feedback_divider: u64,
    divider: u64,
}

impl Synthesis {
    /// The slowest output that is at least `hz`, which must be at most 400 MHz.
    pub fn at_least(hz: u64) -> Self {
        let options = VCO_MULTIPLES.filter_map(|multiple| {
            // The feedback output must be at most 400 MHz itself.
            let feedback_divider = (2..=7).rfind(|divider| multiple % divider == 0)?;
            Some(Self {
                feedback: multiple / feedback_divider,
                feedback_divider,
                // Room is left for a delayed output's phase.
                divider: (OSCILLATOR_HZ * multiple / hz).min(MOST_DIVISION * 3 / 4),
            })
        });
        let slowest = options.min_by_key(|option| option.hz());
        slowest.expect("some multiple has a small factor")
    }

    fn vco_hz(self) -> u64 {
        OSCILLATOR_HZ * self.feedback * self.feedback_divider
    }

    pub fn hz(self) -> u64 {
        self.vco_hz() / self.divider
    }
}

/// One clock and a second one from the same VCO.
#[gateware]
pub(super) struct Pll {
    /// 12 MHz.
    pub oscillator: Signal<In, Clock>,
    /// The clock asked for.
    pub first: Signal<Out, Clock>,
    /// The first, slower or later.
    pub second: Signal<Out, Clock>,
    /// Level, on no clock: both are steady.
    pub locked: Signal<Out, Bit>,
    _synthesis: Synthesis,
    _slower: u64,
    _quarters_late: u64,
}

impl Pll {
    /// `second` is `slower` times slower than `first`.
    pub fn divided(synthesis: Synthesis, slower: u64) -> Self {
        Self {
            _synthesis: synthesis,
            _slower: slower,
            ..Self::blank()
        }
    }

    /// `second` is a quarter of a period after `first`.
    pub fn quadrature(synthesis: Synthesis) -> Self {
        Self {
            _quarters_late: 1,
            ..Self::divided(synthesis, 1)
        }
    }
}

impl Logic for Pll {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        let synthesis = self._synthesis;
        let mut pll = Instance::new("(* ICP_CURRENT = \"12\", LPF_RESISTOR = \"8\", MFG_ENABLE_FILTEROPAMP = \"1\", MFG_GMCREF_SEL = \"2\" *) EHXPLLL", "pll")
            .number("CLKI_DIV", 1)
            .number("CLKFB_DIV", synthesis.feedback)
            .text("FEEDBK_PATH", "CLKOP")
            .port("CLKI", "oscillator")
            .port("CLKFB", "feedback")
            .port("LOCK", "locked")
            .tie(false, &["RST", "STDBY", "PLLWAKESYNC", "ENCLKOP", "PHASESEL0", "PHASESEL1"])
            .tie(true, &["PHASEDIR", "PHASESTEP", "PHASELOADREG"]);
        for (output, wire, divider, quarters_late) in [
            ("CLKOP", "feedback", synthesis.feedback_divider, 0),
            ("CLKOS", "first", synthesis.divider, 0),
            (
                "CLKOS2",
                "second",
                synthesis.divider * self._slower,
                self._quarters_late,
            ),
        ] {
            // Phase is counted in eighths of a VCO period, and one less than the divider is no shift.
            let eighths = 8 * (divider - 1) + 2 * divider * quarters_late;
            pll = pll
                .text(&format!("{output}_ENABLE"), "ENABLED")
                .number(&format!("{output}_DIV"), divider)
                .number(&format!("{output}_CPHASE"), eighths / 8)
                .number(&format!("{output}_FPHASE"), eighths % 8)
                .port(output, wire);
        }
        wrap("wire feedback;", [pll])
    }
}
