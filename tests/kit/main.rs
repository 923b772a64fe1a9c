//! The engines, the syntax check, and the blocks that every layer uses.

mod common;
mod lint;
