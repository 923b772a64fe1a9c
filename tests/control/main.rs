//! AUX, DPCD, EDID, link training, HPD and secondary packets, at the gateware's ports.

mod bench;
mod command;
mod edid;
mod manual;
mod mistakes;
mod packet_vectors;
mod packets;
mod registers;
mod retries;
mod supervision;
mod traffic;
mod training;
mod waveform;
