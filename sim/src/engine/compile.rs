//! Turns Verilog into a cached shared library, with Verilator and a C++ compiler.

use anyhow::{Context, Result};
use edp_tcon_hdl::kit::Leaf;
use edp_tcon_toolchain::{cached, run, Tool};
use sha2::{Digest, Sha256};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Functions are kept short, since the C++ compiler's time grows faster than their length.
const VERILATOR_FLAGS: &str = "--cc -O3 --top-module top --prefix Model --Mdir build --x-assign 0 --x-initial 0 \
    --no-timing --no-assert --output-split 0 --output-split-cfuncs 400 -Wno-lint -Wno-style -Wno-UNOPTFLAT -Wno-SYMRSVDWORD top.v";
const COMPILER_FLAGS: &str =
    "-std=c++17 -fPIC -fvisibility=hidden -fno-stack-protector -w -DVL_TIME_CONTEXT";
const PRELUDE: &str = "#include \"runtime.h\"\n";
const LIBRARY: &str = "model.so";

/// What to save time on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Effort {
    QuickBuild,
    QuickRun,
}

impl Effort {
    fn flag(self) -> &'static str {
        match self {
            Self::QuickBuild => "-O0",
            Self::QuickRun => "-O1",
        }
    }
}

fn digest(parts: &[&str]) -> String {
    let hash = Sha256::digest(parts.join("\0"));
    hash[..10]
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect()
}

fn compiler(folder: &Path, include: &Path) -> Command {
    let mut command = Command::new(std::env::var_os("CXX").unwrap_or("c++".into()));
    command
        .current_dir(folder)
        .args(COMPILER_FLAGS.split_whitespace());
    command
        .arg("-I")
        .arg(include)
        .arg("-I")
        .arg(include.join("vltstd"));
    command
}

/// The C interface that `Verilated` calls.
fn interface(leaves: &[Leaf]) -> String {
    let addresses: String = leaves
        .iter()
        .map(|leaf| format!("    *ports++ = &bench->model.{};\n", leaf.name))
        .collect();
    format!(
        r#"#define EXPORT extern "C" __attribute__((visibility("default")))
struct Context : VerilatedContext {{ Context() {{ threads(1); }} }};
struct Bench {{ Context context; Model model{{&context}}; }};
EXPORT Bench* create(void** ports) {{
    Bench* bench = new Bench;
{addresses}    bench->model.eval();
    return bench;
}}
EXPORT void evaluate(Bench* bench) {{ Model___024root___eval(bench->model.rootp); }}
EXPORT void destroy(Bench* bench) {{ Verilated::threadContextp(&bench->context); delete bench; }}
"#
    )
}

/// Verilator's runtime and precompiled headers, which all models share.
fn runtime(include: &Path) -> Result<PathBuf> {
    let key = digest(&[&Tool::Verilator.identity(), COMPILER_FLAGS]);
    cached(&format!("runtime-{key}"), |folder| {
        let source = "#include \"verilated.cpp\"\n#include \"verilated_threads.cpp\"\n";
        fs::write(folder.join("runtime.cpp"), source)?;
        run(compiler(folder, include).args(["-O1", "-c", "runtime.cpp"]))?;
        fs::write(folder.join("runtime.h"), "#include \"verilated.h\"\n")?;
        fs::create_dir(folder.join("runtime.h.gch"))?;
        for level in [Effort::QuickBuild, Effort::QuickRun].map(Effort::flag) {
            let header = ["-x", "c++-header", "runtime.h", level, "-o"];
            run(compiler(folder, include)
                .args(header)
                .arg(format!("runtime.h.gch/{level}")))?;
        }
        Ok(())
    })
}

/// The library that simulates `verilog`, whose module `top` has the ports `leaves`.
pub(super) fn compile(verilog: &str, leaves: &[Leaf], effort: Effort) -> Result<PathBuf> {
    let (interface, verilator) = (interface(leaves), Tool::Verilator.identity());
    let flags = [VERILATOR_FLAGS, COMPILER_FLAGS, effort.flag()].join(" ");
    let key = digest(&[verilog, &interface, &verilator, &flags]);
    let folder = cached(&format!("models/{key}"), |folder| {
        fs::write(folder.join("top.v"), verilog)?;
        let verilator = || Tool::Verilator.command();
        run(verilator()?
            .current_dir(folder)
            .args(VERILATOR_FLAGS.split_whitespace()))?;
        let root = run(verilator()?.args(["--getenv", "VERILATOR_ROOT"]))?;
        let include = Path::new(root.trim()).join("include");

        // What runs only at power-on is half of the code, and is not worth optimising.
        let (mut once, mut always) = (String::from(PRELUDE), String::from(PRELUDE));
        for file in fs::read_dir(folder.join("build"))? {
            let name = file?.file_name().to_string_lossy().into_owned();
            let source = if name.ends_with("Slow.cpp") && effort == Effort::QuickRun {
                &mut once
            } else {
                &mut always
            };
            if name.ends_with(".cpp") {
                *source += &format!("#include \"build/{name}\"\n");
            }
        }
        fs::write(folder.join("build/once.cpp"), once)?;
        fs::write(folder.join("build/always.cpp"), always + &interface)?;
        let build = || {
            let runtime = runtime(&include)?;
            let compile = |arguments: &[&str]| {
                let mut command = compiler(folder, &include);
                command
                    .args(["-I", ".", "-I"])
                    .arg(&runtime)
                    .args(arguments);
                command
            };
            run(&mut compile(&[
                "-O0",
                "-c",
                "build/once.cpp",
                "-o",
                "build/once.o",
            ]))?;
            let link = [
                effort.flag(),
                "-shared",
                "-pthread",
                "build/always.cpp",
                "build/once.o",
                "-o",
                LIBRARY,
            ];
            run(compile(&link).arg(runtime.join("runtime.o")))
        };
        build().context("Verilator needs a C++ compiler: install g++, or name one in CXX")?;
        Ok(fs::remove_dir_all(folder.join("build"))?)
    })?;
    Ok(folder.join(LIBRARY))
}
