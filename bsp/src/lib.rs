//! Boards and the Yosys and nextpnr flow for edp-tcon.
