//! An eDP receiver and LCD timing controller as rust-hdl gateware.
