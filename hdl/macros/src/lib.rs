//! The attributes that declare edp-tcon's blocks and signal types.
//!
//! They only replace rust-hdl's derives. Behaviour is still written in `#[hdl_gen]`.

mod gateware;
mod signal_type;

use proc_macro::TokenStream;
use syn::{parse_macro_input, DeriveInput, ItemStruct};

/// Makes a struct a rust-hdl block that sleeps while its inputs are still, and whose ports a test bench can reach.
///
/// A field is a signal, a `Constant`, a `DFF`, another block, or a `Vec` or array of one of those. A `usize`, or any
/// field whose name starts with `_`, is a build-time parameter. `#[value(..)]` gives a `Constant` its value.
#[proc_macro_attribute]
pub fn gateware(_: TokenStream, item: TokenStream) -> TokenStream {
    gateware::expand(parse_macro_input!(item as ItemStruct))
        .unwrap_or_else(syn::Error::into_compile_error)
        .into()
}

/// Lets a signal carry a struct (`LogicStruct`) or an enum (`LogicState`).
#[proc_macro_attribute]
pub fn signal_type(_: TokenStream, item: TokenStream) -> TokenStream {
    signal_type::expand(&parse_macro_input!(item as DeriveInput))
        .unwrap_or_else(syn::Error::into_compile_error)
        .into()
}
