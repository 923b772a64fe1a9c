//! The build-time parameters of the receiver and of the whole core.

use crate::control::ControlConfig;
use crate::PipelineConfig;
use anyhow::Result;
use edp_tcon_panel::{Panel, Pixels, Symbols};

/// What a [`Receiver`](super::Receiver) is built for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ReceiverConfig {
    /// Symbols that each lane gives in a clock.
    pub symbols: Symbols,
    /// Pixels a clock.
    pub pixels: Pixels,
    /// The control clock, the lanes and rates, the EDID, and all else that the source is told.
    pub control: ControlConfig,
    /// Secondary packets are decoded. Self refresh and DSC need them.
    pub packets: bool,
}

impl ReceiverConfig {
    /// The receiver of `panel` for use on its own: it offers no self refresh and no backlight control.
    pub fn new(panel: &Panel, control_hz: u64) -> Self {
        let mut control = ControlConfig::new(panel, control_hz);
        (control.psr, control.backlight) = (false, false);
        Self {
            symbols: panel.symbols,
            pixels: panel.pixels,
            packets: control.dsc.is_some(),
            control,
        }
    }
}

/// What a [`Core`](super::Core) is built for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CoreConfig {
    /// The receiver.
    pub receiver: ReceiverConfig,
    /// The timing controller.
    pub pipeline: PipelineConfig,
}

impl CoreConfig {
    /// Everything that `panel` has. It fails if one of the panel's overdrive tables is bad.
    pub fn new(panel: &Panel, control_hz: u64) -> Result<Self> {
        let mut receiver = ReceiverConfig::new(panel, control_hz);
        receiver.control = ControlConfig::new(panel, control_hz);
        receiver.packets |= receiver.control.psr;
        let pipeline = PipelineConfig::new(panel)?;
        Ok(Self { receiver, pipeline })
    }
}
