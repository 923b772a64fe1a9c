//! The per-user cache.

use anyhow::{Context, Result};
use std::env::var_os;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

/// Where tools and compiled simulators are kept. Anything in it may be deleted.
pub fn cache_folder() -> Result<PathBuf> {
    let variable = |name| var_os(name).filter(|v| !v.is_empty()).map(PathBuf::from);
    let users = variable("XDG_CACHE_HOME")
        .or_else(|| variable("LOCALAPPDATA"))
        .or_else(|| variable("HOME").map(|home| home.join(".cache")));
    let folder = variable("EDP_TCON_CACHE")
        .or(users.map(|users| users.join("edp-tcon")))
        .context("there is no home folder for the tool cache: set EDP_TCON_CACHE")?;
    Ok(std::path::absolute(folder)?)
}

/// The cache's folder `name`, which `fill` makes if it is not there yet.
///
/// Other threads and processes wait for the one that is filling it, and a failed attempt counts for nothing.
pub fn cached(name: &str, fill: impl FnOnce(&Path) -> Result<()>) -> Result<PathBuf> {
    let cache = cache_folder()?;
    let folder = cache.join(name);
    let complete = folder.join(".complete");
    if complete.exists() {
        return Ok(folder);
    }
    let unwritable = || format!("cannot write to the tool cache {}", cache.display());
    fs::create_dir_all(folder.parent().unwrap_or(&cache)).with_context(unwritable)?;
    let lock = File::create(cache.join(format!("{name}.lock"))).with_context(unwritable)?;
    lock.lock().with_context(unwritable)?;
    if !complete.exists() {
        if folder.exists() {
            fs::remove_dir_all(&folder).with_context(unwritable)?;
        }
        fs::create_dir(&folder).with_context(unwritable)?;
        fill(&folder)?;
        File::create(complete).with_context(unwritable)?;
    }
    Ok(folder)
}
