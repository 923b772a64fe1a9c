//! The memory template.

use crate::kit::prelude::*;

/// Which kind of memory the synthesiser should use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum RamStyle {
    /// Its own choice.
    #[default]
    Any,
    /// Block RAM: it costs no logic, but its output is slow and should go straight into a register.
    Block,
    /// LUT RAM, which not every family has.
    Distributed,
}

/// A memory with a write port and a read port, each on its own clock. A read takes one clock.
///
/// Only as many low address bits count as the depth needs. Do not use a word that is read while it is written.
#[gateware(rests_if = is_idle)]
pub struct Ram<T: Synth + Value, const ADDRESS: usize> {
    /// Clocks the write port.
    pub write_clock: Signal<In, Clock>,
    /// Strobe: store `write_data`.
    pub write: Signal<In, Bit>,
    /// Where to store.
    pub write_address: Signal<In, Bits<ADDRESS>>,
    /// What to store.
    pub write_data: Signal<In, T>,
    /// Clocks the read port.
    pub read_clock: Signal<In, Clock>,
    /// Strobe: load `read_data`, which otherwise holds.
    pub read: Signal<In, Bit>,
    /// What to load.
    pub read_address: Signal<In, Bits<ADDRESS>>,
    /// The word last loaded.
    pub read_data: Signal<Out, T>,
    _words: Vec<T>,
    _contents: Vec<T>,
    _style: RamStyle,
}

impl<T: Synth + Value, const ADDRESS: usize> Ram<T, ADDRESS> {
    /// `depth` words, zero at power-on.
    pub fn new(depth: usize, style: RamStyle) -> Self {
        assert!((2..=1 << ADDRESS).contains(&depth), "bad memory depth");
        Self {
            _words: vec![T::default(); depth],
            _style: style,
            ..Self::blank()
        }
    }

    /// A memory that holds `contents` at power-on. With `write` tied low it is a ROM.
    pub fn holding(contents: Vec<T>, style: RamStyle) -> Self {
        Self {
            _words: contents.clone(),
            _contents: contents.clone(),
            ..Self::new(contents.len(), style)
        }
    }

    fn is_idle(&mut self) -> bool {
        let addressed = self
            .word(self.read_address.val())
            .copied()
            .unwrap_or_default();
        let (write, data) = (self.write.val(), self.write_data.val());
        let target = self.word(self.write_address.val());
        let changes_a_word = write && target.is_some_and(|word| *word != data);
        !changes_a_word && (!self.read.val() || addressed == self.read_data.val())
    }

    fn word(&mut self, address: Bits<ADDRESS>) -> Option<&mut T> {
        let mask = self._words.len().next_power_of_two() - 1;
        self._words.get_mut(address.index() & mask)
    }
}

impl<T: Synth + Value, const ADDRESS: usize> Logic for Ram<T, ADDRESS> {
    fn update(&mut self) {
        if self.read_clock.pos_edge() && self.read.val() {
            let word = self.word(self.read_address.val());
            self.read_data.next = word.copied().unwrap_or_default();
        }
        if self.write_clock.pos_edge() && self.write.val() {
            let data = self.write_data.val();
            if let Some(word) = self.word(self.write_address.val()) {
                *word = data;
            }
        }
    }

    fn connect(&mut self) {
        self.read_data.connect();
    }

    fn hdl(&self) -> Verilog {
        let (last, high) = (self._words.len() - 1, T::BITS - 1);
        let address = format!("[{}:0]", clog2(self._words.len()) - 1);
        let address = if ADDRESS == 1 { "" } else { &address };
        let style = match self._style {
            RamStyle::Any => "",
            RamStyle::Block => ", ram_style = \"block\"",
            RamStyle::Distributed => ", ram_style = \"distributed\"",
        };
        let contents = self._contents.iter().enumerate();
        let contents: String = contents
            .map(|(index, word)| format!("    words[{index}] = {:x};\n", word.verilog()))
            .collect();
        // An FPGA clears its memories and registers itself; saying so would only cost logic.
        Verilog::Custom(format!(
            "(* no_rw_check{style} *) reg [{high}:0] words [0:{last}];
initial begin : power_on
`ifndef SYNTHESIS
    integer index;
    for (index = 0; index <= {last}; index = index + 1) words[index] = 0;
    read_data = 0;
`endif
{contents}end
always @(posedge write_clock) if (write) words[write_address{address}] <= write_data;
always @(posedge read_clock) if (read) read_data <= words[read_address{address}];"
        ))
    }
}
