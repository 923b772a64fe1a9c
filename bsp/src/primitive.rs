//! Writes the Verilog that instantiates a vendor's primitive.

use rust_hdl::prelude::{Verilog, Wrapper};
use std::fmt::Display;

/// One instance, with its parameters and connections so far.
pub(crate) struct Instance {
    head: String,
    name: String,
    parameters: Vec<String>,
    ports: Vec<String>,
}

impl Instance {
    /// `head` is the primitive's name, after any attributes.
    pub fn new(head: impl Display, name: impl Display) -> Self {
        Self {
            head: head.to_string(),
            name: name.to_string(),
            parameters: Vec::new(),
            ports: Vec::new(),
        }
    }

    /// Sets a numeric parameter.
    pub fn number(mut self, name: &str, value: impl Display) -> Self {
        self.parameters.push(format!(".{name}({value})"));
        self
    }

    /// Sets a parameter that is a string.
    pub fn text(self, name: &str, value: &str) -> Self {
        self.number(name, format!("\"{value}\""))
    }

    /// Connects a port.
    pub fn port(mut self, name: &str, wire: impl Display) -> Self {
        self.ports.push(format!(".{name}({wire})"));
        self
    }

    /// Ties input ports to a level.
    pub fn tie(self, level: bool, names: &[&str]) -> Self {
        let level = format!("1'b{}", u8::from(level));
        names
            .iter()
            .fold(self, |this, name| this.port(name, &level))
    }

    fn verilog(&self) -> String {
        let list = |items: &[String]| format!("(\n    {}\n)", items.join(",\n    "));
        let parameters = match self.parameters.is_empty() {
            true => String::new(),
            false => format!(" #{}", list(&self.parameters)),
        };
        let (head, name, ports) = (&self.head, &self.name, list(&self.ports));
        format!("{head}{parameters} {name} {ports};\n")
    }
}

/// The body of a block that holds only `instances`, after the Verilog `wires`.
pub(crate) fn wrap(wires: &str, instances: impl IntoIterator<Item = Instance>) -> Verilog {
    let instances = instances.into_iter().map(|instance| instance.verilog());
    Verilog::Wrapper(Wrapper {
        code: format!("{wires}\n{}", String::from_iter(instances)),
        cores: String::new(),
    })
}
