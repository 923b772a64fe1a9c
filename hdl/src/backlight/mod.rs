//! The backlight: its PWM input, its level and output, and content-adaptive dimming.

mod control;
mod duty;
mod scaler;

pub use control::BacklightControl;
pub use duty::DutyMeter;
