//! Each form that the check rejects really does differ between the engines, and each repair does not.

use edp_tcon_hdl::kit::prelude::*;
use edp_tcon_sim::engine::lint;
use edp_tcon_sim::{Dut, Engine};

macro_rules! block {
    ($name:ident, $out:ty, $logic:item) => {
        #[gateware]
        struct $name {
            a: Signal<In, Bits<8>>,
            b: Signal<In, Bits<8>>,
            y: Signal<Out, $out>,
        }
        $logic
    };
}

block!(Widened, Bits<9>, impl Logic for Widened { #[hdl_gen] fn update(&mut self) {
        self.y.next = bit_cast::<9, 8>(self.a.val() + self.b.val());
    } });
block!(Shifted, Bits<8>, impl Logic for Shifted { #[hdl_gen] fn update(&mut self) {
        self.y.next = (self.a.val() + self.b.val() + 1) >> 1;
    } });
block!(Compared, Bit, impl Logic for Compared { #[hdl_gen] fn update(&mut self) {
        self.y.next = self.a.val() + 1 == 0;
    } });
block!(Inverted, Bit, impl Logic for Inverted { #[hdl_gen] fn update(&mut self) {
        self.y.next = !self.a.val() == 0;
    } });
block!(Mixed, Bit, impl Logic for Mixed { #[hdl_gen] fn update(&mut self) {
        self.y.next = self.a.val() & self.b.val() == self.b.val();
    } });
block!(Latched, Bit, impl Logic for Latched { #[hdl_gen] fn update(&mut self) {
        if self.a.val() == self.b.val() {
            self.y.next = true;
        }
    } });
block!(Repaired, Bit, impl Logic for Repaired { #[hdl_gen] fn update(&mut self) {
        self.y.next = ((self.a.val() & self.b.val()) == self.b.val())
            ^ (bit_cast::<8, 8>(self.a.val() + 1) == 0);
    } });

fn output(block: impl Gateware + 'static, engine: Engine, a: u8, b: u8) -> u64 {
    let mut dut = Dut::new(block, engine).unwrap();
    dut.set("a", a);
    dut.set("b", b);
    dut.settle();
    dut.get("y")
}

fn is_rejected_with_cause<B: Gateware + Blank + 'static>(a: u8, b: u8, reason: &str) {
    let [rust, verilog] = [Engine::Native, Engine::Verilator].map(|e| output(B::blank(), e, a, b));
    assert_ne!(rust, verilog);
    let findings = lint(&B::blank().module());
    assert!(
        findings.len() == 1 && findings[0].contains(reason),
        "{findings:?}"
    );
}

#[test]
fn the_known_disagreements_are_rejected() {
    is_rejected_with_cause::<Widened>(255, 2, "must be stored");
    is_rejected_with_cause::<Shifted>(255, 2, "must be stored");
    is_rejected_with_cause::<Compared>(255, 0, "must be stored");
    is_rejected_with_cause::<Inverted>(255, 0, "must be stored");
    is_rejected_with_cause::<Mixed>(200, 72, "parentheses");
}

#[test]
fn a_latch_is_rejected() {
    assert_eq!(
        lint(&Latched::blank().module()),
        ["Latched: `y` is not assigned on every path"]
    );
}

#[test]
fn repaired_forms_pass() {
    assert!(lint(&Repaired::blank().module()).is_empty());
    assert_eq!(output(Repaired::blank(), Engine::Lockstep, 200, 72), 1);
    assert_eq!(output(Repaired::blank(), Engine::Lockstep, 255, 72), 0);
}

#[test]
#[should_panic(expected = "y is 0x1 in Rust and 0x101 in Verilog")]
fn lockstep_notices_a_disagreement() {
    output(Widened::blank(), Engine::Lockstep, 255, 2);
}
