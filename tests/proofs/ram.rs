use crate::runner::Proof;
use edp_tcon_hdl::common::{Ram, RamStyle};
use edp_tcon_hdl::kit::prelude::*;

#[test]
fn a_memory_returns_what_was_written() {
    let ram = Ram::<Bits<4>, 2>::new(4, RamStyle::Any);
    let proof = Proof::new("ram", ram, include_str!("ram.sv")).independent_clocks();
    proof.holds();
    proof.fails_with("if (read)", "if (1)");
}
