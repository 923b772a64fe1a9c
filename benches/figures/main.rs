//! Measures the figures of `docs/performance.md`, and prints its tables.
//!
//! `cargo bench --bench figures -- speed receiver` prints only the tables that are named.

mod routes;
mod speed;

use anyhow::{ensure, Result};
use std::fs;
use std::path::Path;

/// Prints a table, and keeps its runs' files in a folder.
type Table = fn(&Path) -> Result<()>;

const TABLES: [(&str, Table); 6] = [
    ("speed", speed::table),
    ("receiver", routes::receiver),
    ("pipeline", routes::pipeline),
    ("slice", routes::slice),
    ("panels", routes::panels),
    ("boards", routes::boards),
];

fn main() -> Result<()> {
    let wanted: Vec<_> = std::env::args()
        .skip(1)
        .filter(|word| word != "--bench")
        .collect();
    let names = TABLES.map(|(name, _)| name);
    for word in &wanted {
        ensure!(
            names.contains(&&**word),
            "{word} is not one of the tables {names:?}"
        );
    }
    for (name, table) in TABLES {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            let folder = Path::new(env!("CARGO_TARGET_TMPDIR"))
                .join("figures")
                .join(name);
            fs::create_dir_all(&folder)?;
            println!("\n## {name}\n");
            table(&folder)?;
        }
    }
    Ok(())
}
