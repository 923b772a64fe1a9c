//! Prints the design's Verilog.

use frame_counter::FrameCounter;
use rust_hdl::prelude::*;

fn main() -> anyhow::Result<()> {
    let mut design = FrameCounter::new()?;
    design.connect_all();
    println!("{}", generate_verilog(&design));
    Ok(())
}
