//! Expansion of `#[gateware]`.

use proc_macro2::TokenStream;
use quote::{quote, ToTokens};
use syn::{parse_quote, Error, Expr, Field, Fields, Ident, ItemStruct, Result, Type};

/// What a field is to the block that holds it.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Input,
    Output,
    Local,
    Constant,
    Child,
    Parameter,
}

struct Member {
    name: Ident,
    role: Role,
    blank: TokenStream,
}

fn text(tokens: impl ToTokens) -> String {
    let spaced = tokens.to_token_stream().to_string();
    spaced.split_whitespace().collect()
}

fn role(name: &Ident, ty: &Type) -> Role {
    let whole = text(ty);
    let element = whole.trim_start_matches("Vec<").trim_start_matches('[');
    let prefixes = [
        ("Signal<In,", Role::Input),
        ("Signal<Out,", Role::Output),
        ("Signal<Local,", Role::Local),
        ("Constant<", Role::Constant),
    ];
    if whole == "usize" || name.to_string().starts_with('_') {
        return Role::Parameter;
    }
    let known = prefixes
        .iter()
        .find(|(start, _)| element.starts_with(start));
    known.map_or(Role::Child, |(_, role)| *role)
}

/// Classifies a field and takes its `#[value(..)]` off.
fn member(field: &mut Field) -> Result<Member> {
    let name = field.ident.clone().expect("the fields are named");
    let value = field.attrs.iter().position(|a| a.path().is_ident("value"));
    let blank = if let Some(position) = value {
        let value: Expr = field.attrs.remove(position).parse_args()?;
        quote!(::edp_tcon_hdl::kit::constant(#value))
    } else if text(&field.ty).starts_with("Constant<") {
        quote!(Constant::new(Default::default()))
    } else if matches!(field.ty, Type::Array(_)) {
        quote!(::std::array::from_fn(
            |_| ::edp_tcon_hdl::kit::Blank::blank()
        ))
    } else {
        quote!(::edp_tcon_hdl::kit::Blank::blank())
    };
    let role = role(&name, &field.ty);
    Ok(Member { name, role, blank })
}

fn named<'a>(members: &'a [Member], roles: &[Role]) -> Vec<&'a Ident> {
    let chosen = members.iter().filter(|m| roles.contains(&m.role));
    chosen.map(|member| &member.name).collect()
}

/// One simulator pass. A block whose inputs are still does nothing, and any other settles all that is inside it.
fn update_all(members: &[Member]) -> TokenStream {
    let inputs = named(members, &[Role::Input]);
    let outputs = named(members, &[Role::Output]);
    let locals = named(members, &[Role::Local]);
    let children = named(members, &[Role::Child]);
    quote! {
        fn update_all(&mut self) {
            use ::edp_tcon_hdl::kit::{Activity, Part};
            #(self.#inputs.update_all();)*
            let woken = self._activity == Activity::Fresh #(|| self.#inputs.has_changed())*;
            self._activity = Activity::Quiet;
            if !woken {
                return;
            }
            for pass in 0.. {
                assert!(pass < Activity::MOST_PASSES, "the gateware has a combinational loop");
                self.update();
                if !(false #(| self.#children.settle())*) {
                    break;
                }
            }
            #(self.#outputs.update_all();)*
            #(self.#locals.update_all();)*
            if false #(|| self.#outputs.has_changed())* {
                self._activity = Activity::Spoke;
            }
        }
    }
}

pub fn expand(mut item: ItemStruct) -> Result<TokenStream> {
    let kit = quote!(::edp_tcon_hdl::kit);
    let Fields::Named(fields) = &mut item.fields else {
        return Err(Error::new_spanned(item, "a block needs named fields"));
    };
    fields.named.push(parse_quote!(_activity: #kit::Activity));
    let members: Vec<_> = fields.named.iter_mut().map(member).collect::<Result<_>>()?;

    let (names, blanks): (Vec<_>, Vec<_>) = members.iter().map(|m| (&m.name, &m.blank)).unzip();
    let ports = named(&members, &[Role::Input, Role::Output]);
    let hardware = members.iter().filter(|m| m.role != Role::Parameter);
    let parts: Vec<_> = hardware.map(|member| &member.name).collect();
    let update_all = update_all(&members);
    let name = &item.ident;
    let (generics, arguments, bounds) = item.generics.split_for_impl();
    Ok(quote! {
        #item

        impl #generics #kit::Blank for #name #arguments #bounds {
            fn blank() -> Self {
                Self { #(#names: #blanks),* }
            }
        }

        impl #generics Block for #name #arguments #bounds {
            #update_all
            fn has_changed(&self) -> bool {
                self._activity != #kit::Activity::Quiet
            }
            fn connect_all(&mut self) {
                self.connect();
                #(self.#parts.connect_all();)*
            }
            fn accept(&self, name: &str, probe: &mut dyn Probe) {
                let unrolled = #kit::Unrolled(self);
                probe.visit_start_scope(name, &unrolled);
                #(self.#parts.accept(stringify!(#parts), probe);)*
                probe.visit_end_scope(name, &unrolled);
            }
        }

        impl #generics #kit::Part for #name #arguments #bounds {
            fn describe(&self, name: &str, parent: &mut #kit::Module) {
                parent.children.push((name.to_owned(), #kit::Gateware::module(self)));
            }
            fn settle(&mut self) -> bool {
                self.update_all();
                self.has_changed()
            }
        }

        impl #generics #kit::Gateware for #name #arguments #bounds {
            fn module(&self) -> #kit::Module {
                let mut module = #kit::Module::new(stringify!(#name), self);
                #(#kit::Part::describe(&self.#parts, stringify!(#parts), &mut module);)*
                module
            }
            fn port(&mut self, mut index: usize) -> Option<&mut dyn #kit::Value> {
                #(if let Some(port) = #kit::Ports::port(&mut self.#ports, &mut index) {
                    return Some(port);
                })*
                None
            }
        }
    })
}
