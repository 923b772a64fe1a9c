//! AUX, DPCD, EDID, link training, HPD and secondary packets, at the gateware's ports.

mod bench;
mod training;
