//! `panels`: lists the built-in panels.

use super::options::{columns, print};
use super::{show, Verdict};
use anyhow::Result;
use edp_tcon_panel::Panel;

#[derive(clap::Args)]
pub struct Arguments {
    /// Print an array of what `show --json` gives
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: Arguments) -> Result<Verdict> {
    let panels = Panel::builtins();
    if arguments.json {
        let all = panels.iter().map(show::json).collect::<Result<Vec<_>>>()?;
        print(serde_json::to_string_pretty(&all)?)?;
    } else {
        let mut rows = vec![["Panel", "Native mode", "Bits", "Link", "Features"]
            .map(String::from)
            .to_vec()];
        rows.extend(panels.iter().map(row));
        print(columns(&rows))?;
    }
    Ok(Verdict::Passed)
}

fn row(panel: &Panel) -> Vec<String> {
    let features = [
        ("FRC", panel.frc != edp_tcon_panel::Frc::Off),
        ("overdrive", panel.overdrive.is_some()),
        ("PSR", panel.psr.is_some()),
        ("Adaptive-Sync", panel.adaptive_sync.is_some()),
        ("CABC", panel.backlight.cabc),
    ];
    let features: Vec<&str> = features
        .into_iter()
        .filter_map(|(name, present)| present.then_some(name))
        .collect();
    let link = show::carriage(&panel.budget(panel.native(), panel.depth));
    vec![
        panel.name.clone(),
        panel.native().to_string(),
        panel.depth.to_string(),
        link,
        features.join(", "),
    ]
}
