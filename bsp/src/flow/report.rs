//! What a route found.

use super::netlist::Netlist;
use super::timing::Routed;
use super::{Area, Chip, ClockTiming};
use edp_tcon_toolchain::Tool;
use serde::Serialize;
use std::fmt;

/// How much of one resource a design takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Usage {
    /// What nextpnr calls the resource.
    pub site: &'static str,
    /// How many the design takes.
    pub used: u64,
    /// How many the chip has.
    pub available: u64,
}

/// Area and speed, as `report.json` holds them. It prints as tables.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The FPGA.
    pub device: &'static str,
    /// The synthesiser and the router.
    pub tools: [String; 2],
    /// The placer's seed.
    pub seed: u32,
    /// False if the design is too big. The counts are then from synthesis, and there are no clocks.
    pub routed: bool,
    /// Logic cells.
    pub logic_cells: Usage,
    /// Flip-flops.
    pub flip_flops: Usage,
    /// Block RAMs.
    pub block_rams: Usage,
    /// DSP multipliers.
    pub multipliers: Usage,
    /// Every clock.
    pub clocks: Vec<ClockTiming>,
    /// Area, block by block. The router adds a few logic cells to it, at the ends of carry chains.
    pub area: Area,
}

impl Report {
    pub(super) fn unrouted(chip: Chip, seed: u32, netlist: &Netlist) -> Self {
        let area = Area::of(netlist);
        let usage = |(site, available), used| Usage {
            site,
            used,
            available,
        };
        let [logic, flip_flops, rams, multipliers] = chip.sites();
        Self {
            device: chip.part(),
            tools: [Tool::Yosys, chip.router()].map(Tool::identity),
            seed,
            routed: false,
            logic_cells: usage(logic, area.total.logic as u64),
            flip_flops: usage(flip_flops, area.total.flip_flops),
            block_rams: usage(rams, area.total.block_rams),
            multipliers: usage(multipliers, area.total.multipliers),
            clocks: Vec::new(),
            area,
        }
    }

    pub(super) fn add_routed(&mut self, routed: &Routed, clocks: Vec<ClockTiming>) {
        self.routed = true;
        self.clocks = clocks;
        for usage in [
            &mut self.logic_cells,
            &mut self.flip_flops,
            &mut self.block_rams,
            &mut self.multipliers,
        ] {
            let sites = routed.utilization.get(usage.site);
            usage.used = sites.map_or(usage.used, |sites| sites.used);
        }
    }

    fn resources(&self) -> [(&'static str, Usage); 4] {
        [
            ("logic cells", self.logic_cells),
            ("flip-flops", self.flip_flops),
            ("block RAMs", self.block_rams),
            ("multipliers", self.multipliers),
        ]
    }

    /// Why the design will not work on the chip, if it is too big or misses a clock.
    pub fn failure(&self) -> Option<String> {
        let mut causes = Vec::new();
        for (name, usage) in self.resources() {
            let (used, available, device) = (usage.used, usage.available, self.device);
            if used > available {
                causes.push(format!(
                    "it needs {used} {name}, and the {device} has {available}"
                ));
            }
        }
        for clock in self.clocks.iter().filter(|clock| !clock.met) {
            let (name, target) = (&clock.name, clock.target_mhz);
            let achieved = clock.achieved_mhz.unwrap_or_default();
            let mut cause = format!("{name} reaches {achieved} MHz and needs {target}");
            if let [from, .., to] = &clock.critical_path[..] {
                cause += &format!(", limited from {} to {}", from.through, to.through);
            }
            causes.push(cause);
        }
        (!causes.is_empty()).then(|| causes.join("; "))
    }
}

/// A precision sets the depth of the area tree.
impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.area.fmt(f)?;
        for clock in self.clocks.iter().filter(|c| !c.critical_path.is_empty()) {
            write!(f, "\n{clock}")?;
        }
        writeln!(f, "\n{}, seed {}", self.device, self.seed)?;
        for (name, usage) in self.resources() {
            let (used, available, site) = (usage.used, usage.available, usage.site);
            writeln!(f, "  {name:<24}{used:>7} of {available} ({site})")?;
        }
        for clock in &self.clocks {
            let (name, target) = (&clock.name, clock.target_mhz);
            let verdict = if clock.met { "meets" } else { "MISSES" };
            match clock.achieved_mhz {
                Some(mhz) => writeln!(f, "  {name:<24}{mhz:>7.2} MHz, {verdict} {target}")?,
                None => writeln!(f, "  {name:<24}has no path of its own")?,
            }
        }
        Ok(())
    }
}
