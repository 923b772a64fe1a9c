//! rust-hdl's simulator, stepped directly.

use edp_tcon_hdl::kit::{Activity, Gateware, Leaf};
use rust_hdl::prelude::simulate;
use std::cell::RefCell;

pub(super) struct Native(RefCell<Box<dyn Gateware>>);

impl Native {
    pub fn new(block: Box<dyn Gateware>) -> Self {
        Self(RefCell::new(block))
    }

    pub fn get(&self, leaf: &Leaf) -> u64 {
        let mut block = self.0.borrow_mut();
        block
            .port(leaf.port)
            .map_or(0, |port| port.leaf(leaf.field))
    }

    pub fn set(&mut self, leaf: &Leaf, value: u64) {
        if let Some(port) = self.0.get_mut().port(leaf.port) {
            port.set_leaf(leaf.field, value);
        }
    }

    pub fn settle(&mut self) {
        assert!(
            simulate(self, Activity::MOST_PASSES),
            "the gateware has a combinational loop"
        );
    }
}

// `simulate` takes a sized block, so this stands in for the boxed one.
mod as_block {
    use super::Native;
    use rust_hdl::prelude::{Block, Logic, Probe};

    impl Logic for Native {
        fn update(&mut self) {}
    }

    impl Block for Native {
        fn connect_all(&mut self) {
            self.0.get_mut().connect_all();
        }
        fn update_all(&mut self) {
            self.0.get_mut().update_all();
        }
        fn has_changed(&self) -> bool {
            self.0.borrow().has_changed()
        }
        fn accept(&self, name: &str, probe: &mut dyn Probe) {
            self.0.borrow().accept(name, probe);
        }
    }
}
