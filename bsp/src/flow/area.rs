//! Shares out a flat netlist's area among the blocks that it came from.

use super::netlist::{Cell, Netlist};
use serde::Serialize;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

/// What a part of a design takes, after synthesis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Cells {
    /// LUTs, with those in carry chains and LUT RAM. A LUT that serves several parts is split among them.
    pub logic: f64,
    /// Flip-flops.
    pub flip_flops: u64,
    /// Block RAMs.
    pub block_rams: u64,
    /// Multipliers.
    pub multipliers: u64,
}

impl Cells {
    fn of(cell: &Cell) -> Self {
        let mut cells = Self::default();
        match cell.kind.as_str() {
            "LUT4" | "SB_LUT4" => cells.logic = 1.0,
            "CCU2C" => cells.logic = 2.0,
            "TRELLIS_DPR16X4" => cells.logic = 6.0,
            "DP16KD" | "PDPW16KD" | "SB_RAM40_4K" => cells.block_rams = 1,
            "MULT18X18D" => cells.multipliers = 1,
            kind => cells.flip_flops = (kind == "TRELLIS_FF" || kind.starts_with("SB_DFF")).into(),
        }
        cells
    }

    fn add(&mut self, other: Self) {
        self.logic += other.logic;
        self.flip_flops += other.flip_flops;
        self.block_rams += other.block_rams;
        self.multipliers += other.multipliers;
    }
}

/// Area, block by block. Logic counts towards the registers and memories that it feeds.
///
/// It prints as a tree. A precision sets the depth, so `{:.9}` goes down to single registers.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Area {
    /// This block with all that is in it.
    #[serde(flatten)]
    pub total: Cells,
    /// The blocks and registers in it. The members of a row are counted together.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub parts: BTreeMap<String, Area>,
}

/// Where the logic that only drives output ports is counted.
const OUTPUTS: &str = "(outputs)";

fn is_logic(cell: &Cell) -> bool {
    let kinds = [
        "LUT4",
        "CCU2C",
        "PFUMX",
        "L6MUX21",
        "MULT18X18D",
        "SB_LUT4",
        "SB_CARRY",
    ];
    kinds.contains(&cell.kind.as_str())
}

impl Area {
    pub(super) fn of(netlist: &Netlist) -> Self {
        let mut readers = vec![BTreeSet::new(); netlist.cells.len()];
        for (index, cell) in netlist.cells.iter().enumerate() {
            for driver in cell.inputs().filter_map(|wire| netlist.drivers.get(&wire)) {
                readers[*driver].insert(index);
            }
        }
        // Each piece of logic hands its cost to its readers, once all its own drivers have done so.
        let logic = (0..readers.len()).filter(|&index| is_logic(&netlist.cells[index]));
        let mut awaited = vec![0; readers.len()];
        for &reader in logic.flat_map(|index| &readers[index]) {
            awaited[reader] += 1;
        }
        let mut costs: Vec<_> = netlist.cells.iter().map(Cells::of).collect();
        let mut ready: Vec<_> = (0..readers.len()).filter(|&i| awaited[i] == 0).collect();
        let mut area = Self::default();
        while let Some(index) = ready.pop() {
            let cost = costs[index];
            if !is_logic(&netlist.cells[index]) {
                area.add(&netlist.label(index), cost);
                continue;
            }
            let Some(&first) = readers[index].first() else {
                area.add(OUTPUTS, cost);
                continue;
            };
            costs[first].multipliers += cost.multipliers;
            for &reader in &readers[index] {
                costs[reader].logic += cost.logic / readers[index].len() as f64;
                awaited[reader] -= 1;
                ready.extend((awaited[reader] == 0).then_some(reader));
            }
        }
        area.round();
        area
    }

    fn add(&mut self, path: &str, cells: Cells) {
        if cells == Cells::default() {
            return;
        }
        self.total.add(cells);
        if !path.is_empty() {
            let (first, rest) = path.split_once('.').unwrap_or((path, ""));
            let row = first.split('[').next().unwrap_or(first);
            let part = self.parts.entry(row.to_owned()).or_default();
            part.add(rest, cells);
        }
    }

    fn round(&mut self) {
        self.total.logic = self.total.logic.round();
        self.parts.values_mut().for_each(Self::round);
    }

    fn print(&self, f: &mut fmt::Formatter, name: &str, level: usize) -> fmt::Result {
        let (name, cells) = ("  ".repeat(level) + name, self.total);
        let (logic, flip_flops) = (cells.logic, cells.flip_flops);
        let (rams, multipliers) = (cells.block_rams, cells.multipliers);
        writeln!(
            f,
            "{name:<36}{logic:>7}{flip_flops:>7}{rams:>5}{multipliers:>5}"
        )?;
        let mut parts: Vec<_> = self.parts.iter().collect();
        parts.sort_by(|(_, a), (_, b)| b.total.logic.total_cmp(&a.total.logic));
        for (name, part) in parts {
            let is_block = !part.parts.is_empty();
            if f.precision()
                .map_or(is_block && level < 3, |depth| level < depth)
            {
                part.print(f, name, level + 1)?;
            }
        }
        Ok(())
    }
}

impl fmt::Display for Area {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "{:<36}   LUTs    FFs  RAM  DSP", "Block")?;
        self.print(f, "all", 0)
    }
}
