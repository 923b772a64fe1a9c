//! Measures the tests: how many deliberate faults in the gateware do they catch?

mod suite;

use edp_tcon_hdl::kit::Gateware;
use edp_tcon_hdl::{Core, CoreConfig};
use edp_tcon_panel::Panel;
use edp_tcon_sim::engine::mutant;
use sha2::{Digest, Sha256};
use std::collections::{BTreeSet, HashMap};
use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::Command;
use suite::{in_parallel, Test};

const MUTANTS: usize = 200;

/// The mutants of every built-in panel's core.
fn population() -> BTreeSet<String> {
    let of_panel = |name| {
        let config = CoreConfig::new(&Panel::builtin(name).unwrap(), 25_000_000).unwrap();
        mutant::all(&Core::new(&config).unwrap().module())
    };
    Panel::builtin_names().flat_map(of_panel).collect()
}

/// Those with the lowest hashes, so that a change to one block leaves the rest of the sample alone.
fn sample(population: &BTreeSet<String>) -> Vec<&str> {
    let mut names: Vec<_> = population.iter().map(String::as_str).collect();
    names.sort_by_cached_key(|name| Sha256::digest(name));
    names.truncate(MUTANTS);
    names.sort();
    names
}

fn pairs(table: &str) -> HashMap<&str, &str> {
    let rows = table.lines().filter_map(|row| row.split_once('\t'));
    rows.collect()
}

fn explained() -> HashMap<&'static str, &'static str> {
    pairs(include_str!("explained.tsv"))
}

#[test]
fn every_explained_mutant_still_exists() {
    let population = population();
    assert!(population.len() > 10 * MUTANTS);
    for name in explained().keys() {
        assert!(population.contains(*name), "{name}");
    }
}

#[test]
#[ignore = "slow: compiles a model of its own"]
fn sim_gives_up_on_gateware_that_never_recovers() {
    let folder = tempfile::tempdir().unwrap();
    let name = "PolarityDetector: if before found: `here[(#)+:(#)] & #` uses |";
    assert!(population().contains(name));
    fs::write(folder.path().join("mutants.txt"), name).unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_edp-tcon"))
        .args("sim --engine verilator --bpc 8 --fault swapped-lane".split(' '))
        .env(mutant::LIST, folder.path().join("mutants.txt"))
        .env(mutant::ACTIVE, "1")
        .current_dir(folder.path())
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert_eq!(output.status.code(), Some(1), "{said}");
    assert!(said.contains("still not exact"), "{said}");
}

#[test]
#[ignore = "on demand: runs the tests against 200 mutants"]
fn long_mutation_run() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("mutation");
    let (list, journal) = (folder.join("mutants.txt"), folder.join("caught.tsv"));
    let (population, explained) = (population(), explained());
    let names = sample(&population);
    fs::create_dir_all(&folder).unwrap();
    fs::write(&list, names.join("\n")).unwrap();

    let tests = Test::all(&list);
    let writer = fs::File::options()
        .append(true)
        .create(true)
        .open(&journal)
        .unwrap();
    let numbered: Vec<_> = (1..).zip(names).collect();
    let survivors = in_parallel(&numbered, |&(number, name)| {
        let mut candidates: Vec<_> = tests
            .iter()
            .filter(|t| t.reaches.contains(&number))
            .collect();
        // First the test that caught it in an earlier run, then those that caught others in its block, then the quickest.
        let earlier = fs::read_to_string(&journal).unwrap();
        let (earlier, block) = (pairs(&earlier), name.split(' ').next().unwrap());
        candidates.sort_by_cached_key(|test| {
            let caught = |start| {
                earlier
                    .iter()
                    .any(|(mutant, by)| mutant.starts_with(start) && *by == test.name)
            };
            (!caught(name), !caught(block), test.time())
        });
        let Some(catcher) = candidates.iter().find(|test| test.catches(number)) else {
            let reason = explained.get(name).unwrap_or(&"NOT EXPLAINED");
            println!("survived {} tests: {name}\n    {reason}", candidates.len());
            return Some(name);
        };
        (&writer)
            .write_all(format!("{name}\t{}\n", catcher.name).as_bytes())
            .unwrap();
        None
    });

    let survivors: Vec<_> = survivors.into_iter().flatten().collect();
    let open = survivors
        .iter()
        .filter(|name| !explained.contains_key(*name))
        .count();
    println!(
        "{MUTANTS} of {} mutants: {} caught, {} explained, {open} neither",
        population.len(),
        MUTANTS - survivors.len(),
        survivors.len() - open
    );
    assert!(open * 20 <= MUTANTS, "under 95 % are caught or explained");
}
