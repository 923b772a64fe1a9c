//! From Verilog to a routed design, with Yosys and nextpnr.

mod area;
mod chip;
pub mod netlist;
mod report;
mod timing;
mod workshop;

pub use area::{Area, Cells};
pub(crate) use chip::Chip;
pub use report::{Report, Usage};
pub use timing::{ClockTiming, PathStep};
pub(crate) use workshop::Workshop;

use anyhow::{bail, Context, Result};
use edp_tcon_hdl::kit::{to_verilog, Module};
use edp_tcon_toolchain::Tool;
use netlist::Netlist;
use std::path::Path;
use timing::Routed;

/// The placer's seed unless another is chosen. The same seed gives the same result.
pub const DEFAULT_SEED: u32 = 1;

/// The top module's name, and the start of every other module's.
const TOP: &str = "edp_tcon";

/// A clock, and the frequency that it must reach.
#[derive(Clone, Debug)]
pub(crate) struct ClockTarget {
    /// A port, or a wire in the flattened design.
    pub net: String,
    pub mhz: f64,
}

impl ClockTarget {
    pub fn new(net: &str, hz: u64) -> Self {
        Self {
            net: net.to_owned(),
            mhz: hz.div_ceil(1000) as f64 / 1000.0,
        }
    }
}

/// Gateware with its clock constraints.
#[derive(Clone, Debug)]
pub struct Design {
    pub(crate) verilog: String,
    pub(crate) clocks: Vec<ClockTarget>,
}

impl Design {
    /// Constrains each of `module`'s clock inputs to the MHz of the first entry whose text its name contains.
    pub fn new(module: &Module, targets: &[(&str, f64)]) -> Result<Self> {
        let inputs = module.leaves().into_iter().filter(|leaf| leaf.is_input);
        let clocks = inputs.filter(|leaf| leaf.is_clock).map(|leaf| {
            let target = targets.iter().find(|(part, _)| leaf.name.contains(part));
            let &(_, mhz) = target.with_context(|| format!("{} has no frequency", leaf.name))?;
            let net = leaf.name;
            Ok(ClockTarget { net, mhz })
        });
        Ok(Self::with_clocks(module, clocks.collect::<Result<_>>()?))
    }

    pub(crate) fn with_clocks(module: &Module, clocks: Vec<ClockTarget>) -> Self {
        let verilog = to_verilog(module, TOP);
        Self { verilog, clocks }
    }

    /// The clock constraints in Lattice's LPF.
    pub fn lpf(&self) -> String {
        Chip::Ecp5.frequencies(&self.clocks).replace(" NET ", " PORT ")
    }

    /// The clock constraints in SDC, with the clock crossings bounded and not cut.
    pub fn sdc(&self) -> String {
        let mut sdc = String::new();
        for ClockTarget { net, mhz } in &self.clocks {
            let period = (1e6 / mhz).floor() / 1000.0;
            sdc += &format!("create_clock -name {net} -period {period} [get_ports {net}]\n");
        }
        sdc += "\n# The clocks are unrelated, but a Gray code or a held value must cross within one period of the faster.\n";
        sdc += "# In Vivado, add -datapath_only to each set_max_delay and drop the set_false_path lines.\n";
        for from in &self.clocks {
            for to in self.clocks.iter().filter(|to| to.net != from.net) {
                let bound = (1e6 / from.mhz.max(to.mhz)).floor() / 1000.0;
                let ends = format!("-from [get_clocks {}] -to [get_clocks {}]", from.net, to.net);
                sdc += &format!("set_max_delay {ends} {bound}\nset_false_path -hold {ends}\n");
            }
        }
        sdc
    }

    /// The Verilog. Its top module is `edp_tcon`.
    pub fn verilog(&self) -> &str {
        &self.verilog
    }

    /// Synthesises for ECP5, without routing. Yosys's log goes into the folder `out`.
    pub fn area(&self, out: &Path) -> Result<Area> {
        let netlist = self.synthesise(Chip::Ecp5, &Workshop::new(out)?)?;
        Ok(Area::of(&netlist))
    }

    /// Routes out of context on an LFE5UM5G-85F-8. The reports and logs go into the folder `out`.
    ///
    /// A design that is too big or too slow is not an error: see [`Report::failure`].
    pub fn fit(&self, seed: u32, out: &Path) -> Result<Report> {
        let workshop = Workshop::new(out)?;
                let flags = ["--out-of-context", "--lpf-allow-unconstrained"];
        self.route(Chip::Ecp5, &self.lpf(), &flags, seed, &workshop)
    }

    fn synthesise(&self, chip: Chip, workshop: &Workshop) -> Result<Netlist> {
        workshop.write("top.v", &self.verilog)?;
        workshop.write("top.ys", &chip.synthesis_script(&self.clocks))?;
        workshop.run_logged(Tool::Yosys, "yosys.log", &["-s", "top.ys"])?;
        Netlist::parse(&workshop.read("top.json")?, TOP)
    }

    /// Synthesises, places and routes, and writes `report.json`.
    pub(crate) fn route(
        &self,
        chip: Chip,
        constraints: &str,
        flags: &[&str],
        seed: u32,
        workshop: &Workshop,
    ) -> Result<Report> {
        // A missing router should be known before the wait for synthesis.
        chip.router().command()?;
        let netlist = self.synthesise(chip, workshop)?;
        self.check_constraints(&netlist)?;
        let mut report = Report::unrouted(chip, seed, &netlist);
        if report.failure().is_none() {
            let seed = seed.to_string();
            workshop.write(chip.constraint_file(), constraints)?;
            let mut arguments = chip.router_arguments();
            arguments.extend(["--json", "top.json", "--report", "nextpnr.json"]);
            arguments.extend(["--timing-allow-fail", "--seed", &seed]);
            arguments.extend(flags);
            workshop.run_logged(chip.router(), "nextpnr.log", &arguments)?;
            workshop.deliver("nextpnr.json")?;
            let routed: Routed = serde_json::from_str(&workshop.read("nextpnr.json")?)
                .context("cannot understand nextpnr's report")?;
            report.add_routed(&routed, routed.clocks(&self.clocks, &netlist)?);
        }
        let json = serde_json::to_string_pretty(&report)? + "\n";
        workshop.write("report.json", &json)?;
        workshop.deliver("report.json")?;
        Ok(report)
    }

    /// nextpnr would time a clock that has no constraint at a default, and pass it.
    fn check_constraints(&self, netlist: &Netlist) -> Result<()> {
        let constrained = self.clocks.iter().map(|clock| netlist.wire(&clock.net));
        let constrained: Vec<_> = constrained.flatten().collect();
        for (index, cell) in netlist.cells.iter().enumerate() {
            if cell.clocks().any(|clock| !constrained.contains(&clock)) {
                bail!("the clock of {} has no constraint", netlist.label(index));
            }
        }
        Ok(())
    }
}
