use crate::runner::Proof;
use edp_tcon_hdl::common::Snapshot;
use edp_tcon_hdl::kit::prelude::*;

fn proof() -> Proof {
    let harness = include_str!("snapshot.sv");
    let proof = Proof::new("snapshot", Snapshot::<Bits<8>>::blank(), harness);
    proof.independent_clocks().steps(2, 20)
}

#[test]
fn a_snapshot_loses_and_repeats_nothing() {
    proof().holds();
}

#[test]
fn a_snapshot_that_does_not_hold_its_sample_is_refuted() {
    proof().fails_with("if (taken)", "if (1)");
}
