//! A Verilated model, loaded as a shared library.

use super::compile::{compile, Effort};
use super::Engine;
use anyhow::{Context, Result};
use edp_tcon_hdl::kit::Leaf;
use libloading::Library;
use std::ffi::c_void;

/// Where the model keeps a port. Verilator uses the smallest integer that holds it.
#[derive(Clone, Copy)]
enum Storage {
    Byte(*mut u8),
    Half(*mut u16),
    Word(*mut u32),
    Long(*mut u64),
}

type Create = unsafe extern "C" fn(*mut *mut c_void) -> *mut c_void;
type Method = unsafe extern "C" fn(*mut c_void);

pub(super) struct Verilated {
    model: *mut c_void,
    ports: Vec<Storage>,
    evaluate: Method,
    destroy: Method,
}

impl Verilated {
    pub fn new(verilog: &str, leaves: &[Leaf], engine: Engine) -> Result<Self> {
        let effort = match engine {
            Engine::Verilator => Effort::QuickRun,
            _ => Effort::QuickBuild,
        };
        let path = compile(verilog, leaves, effort)?;
        let mut addresses = vec![std::ptr::null_mut(); leaves.len()];
        // SAFETY: `compile` wrote these three functions with these signatures, and `create` fills in one address for
        // each leaf. The library is never unloaded, since Verilator's runtime has thread-local destructors.
        let (model, evaluate, destroy) = unsafe {
            let library = Library::new(&path);
            let library = library.with_context(|| format!("cannot load {}", path.display()))?;
            let library = Box::leak(Box::new(library));
            let model = library.get::<Create>(b"create")?(addresses.as_mut_ptr());
            let evaluate = *library.get::<Method>(b"evaluate")?;
            (model, evaluate, *library.get::<Method>(b"destroy")?)
        };
        let storage = |(leaf, address): (&Leaf, *mut c_void)| match leaf.width {
            ..=8 => Storage::Byte(address.cast()),
            9..=16 => Storage::Half(address.cast()),
            17..=32 => Storage::Word(address.cast()),
            _ => Storage::Long(address.cast()),
        };
        Ok(Self {
            model,
            ports: leaves.iter().zip(addresses).map(storage).collect(),
            evaluate,
            destroy,
        })
    }

    #[inline]
    pub fn get(&self, index: usize) -> u64 {
        // SAFETY: each address is of a field of the model, of this type, which lives as long as `self`.
        unsafe {
            match self.ports[index] {
                Storage::Byte(port) => u64::from(*port),
                Storage::Half(port) => u64::from(*port),
                Storage::Word(port) => u64::from(*port),
                Storage::Long(port) => *port,
            }
        }
    }

    #[inline]
    pub fn set(&mut self, index: usize, value: u64) {
        // SAFETY: as in `get`.
        unsafe {
            match self.ports[index] {
                Storage::Byte(port) => *port = value as u8,
                Storage::Half(port) => *port = value as u16,
                Storage::Word(port) => *port = value as u32,
                Storage::Long(port) => *port = value,
            }
        }
    }

    #[inline]
    pub fn evaluate(&mut self) {
        // SAFETY: the model came from the same library's `create`.
        unsafe { (self.evaluate)(self.model) }
    }
}

impl Drop for Verilated {
    fn drop(&mut self) {
        // SAFETY: as in `evaluate`; nothing uses the model afterwards.
        unsafe { (self.destroy)(self.model) }
    }
}
