//! Profiles: TOML in, a checked panel out.

mod check;
mod resolve;
mod schema;

use std::path::Path;

use anyhow::{ensure, Result};

use crate::edid::{self, Edid};
use crate::Loaded;
use schema::Profile;

/// Reads a profile. `name` serves if it has none, and the files that it names are relative to `folder`.
pub fn read(text: &str, name: &str, folder: &Path) -> Result<Loaded> {
    let mut profile: Profile = toml::from_str(text)?;
    ensure!(
        profile.format.unwrap_or(1) == 1,
        "this release reads profile format 1 only"
    );
    for table in profile
        .overdrive
        .iter_mut()
        .flat_map(|overdrive| &mut overdrive.tables)
    {
        table.file = folder.join(&table.file);
    }
    let edid = match (&profile.edid, &profile.edid_file) {
        (Some(hex), _) => Some(Edid::parse(&edid::extract(hex.as_bytes())?)?),
        (_, Some(file)) => Some(Edid::parse(&edid::extract(&std::fs::read(
            folder.join(file),
        )?)?)?),
        _ => None,
    };
    resolve::panel(profile, edid, name)
}

/// Makes a panel from an EDID alone.
pub fn from_edid(bytes: &[u8], name: &str) -> Result<Loaded> {
    resolve::panel(Profile::default(), Some(Edid::parse(bytes)?), name)
}
