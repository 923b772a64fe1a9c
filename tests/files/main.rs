//! Panels, and files as people save them.

mod builtins;
mod capture;
mod common;
mod edid;
mod edid_forms;
mod fuzz;
mod generated_edid;
mod grid;
mod limits;
mod memory;
mod picture;
mod profile;
