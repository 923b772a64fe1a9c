mod dual; mod pads; mod pll; mod reset; mod serdes;
use edp_tcon_hdl::kit::prelude::*;
use crate::flow::*;
#[gateware]
struct Trial { oscillator: Signal<In, Clock>, reset_n: Signal<In, Bit>, fast: Signal<In, Bit>, out: Signal<Out, Bits<2>>, clk: Signal<Out, Bits<1>>, p: Signal<Out, Bit>, n: Signal<Out, Bit>,
 serdes: serdes::Serdes, px: pll::Pll, d: pads::DoubleRate<2>, c: pads::DoubleRate<1>, aux: pads::AuxDriver, x: [DFF<Bit>;4], y: DFF<Bits<4>>, w: Signal<Local, Bits<20>> }
impl Logic for Trial { #[hdl_gen] fn update(&mut self) {
 self.serdes.oscillator.next = self.oscillator.val(); self.px.oscillator.next = self.oscillator.val(); self.serdes.reset_n.next = self.reset_n.val(); self.serdes.wants_fast.next = self.fast.val();
 for l in 0..4 { self.x[l].clock.next = self.serdes.clocks[l].val(); self.w.next = self.serdes.words[l].val(); self.x[l].d.next = self.w.val().xor(); }
 self.y.clock.next = self.px.first.val(); self.y.d.next = self.y.q.val() + 1;
 self.d.clock.next = self.px.first.val(); self.d.early.next = self.y.q.val().get_bits::<2>(0); self.d.late.next = self.y.q.val().get_bits::<2>(2); self.out.next = self.d.pads.val();
 self.c.clock.next = self.px.second.val(); self.c.early.next = 1.into(); self.c.late.next = 0.into(); self.clk.next = self.c.pads.val();
 self.aux.enable.next = self.x[0].q.val() ^ self.x[1].q.val(); self.aux.level.next = self.x[2].q.val() ^ self.x[3].q.val(); self.p.next = self.aux.positive.val(); self.n.next = self.aux.negative.val();
}}
pub fn trial() -> anyhow::Result<()> {
 let t = Trial { serdes: serdes::Serdes::new(1), px: pll::Pll::quadrature(pll::Synthesis::at_least(77_160_000)), ..Trial::blank() };
 let mut d = Design::new(&t.module(), &[("", 12.0)])?;
 for l in 0..4 { d.clocks.push(ClockTarget{net: format!("core.serdes.clocks${l}"), mhz: 135.0}); }
 d.clocks.push(ClockTarget{net: "core.serdes.control_clock".into(), mhz: 27.0});
 d.clocks.push(ClockTarget{net: "core.px.first".into(), mhz: 77.333});
 let w = Workshop::new("target/route".as_ref())?;
 let c = Chip::Ecp5.frequencies(&d.clocks) + "LOCATE COMP \"oscillator\" SITE \"A10\"; # a comment\nLOCATE COMP \"out[0]\" SITE \"U17\";\nLOCATE COMP \"out[1]\" SITE \"U18\";\nLOCATE COMP \"clk\" SITE \"L18\";\n";
 println!("{}", d.route(Chip::Ecp5, &c, &["--lpf-allow-unconstrained", "--textcfg", "top.config"], 1, &w)?);
 w.run(edp_tcon_toolchain::Tool::Ecppack, &["--compress", "top.config", "top.bit"])?; w.deliver("top.config")?;
 Ok(())
}
