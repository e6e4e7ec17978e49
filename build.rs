//! Builds the FMU's binary, which is this crate without its `cli` feature, for the command to embed,
//! and gathers the licences of the crates in it.
//!
//! `CRANKFMU_BINARIES` may name the folder that `scripts/build-binaries` fills. The command then
//! embeds those binaries too, and none is built for a system that is among them.
//!
//! A development build of the command gets an FMU that compiles quickly, and a release build gets the
//! optimised one. `CRANKFMU_FMU_PROFILE` overrides that choice.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

/// What the FMU's binary is made from.
const SOURCES: &[&str] = &[
    "Cargo.toml",
    "src/lib.rs",
    "src/choice.rs",
    "src/warning",
    "src/checks",
    "src/wide.rs",
    "src/film",
    "src/engine",
    "src/loads",
    "src/structure",
    "src/stress",
    "src/fatigue",
    "src/modal",
    "src/linear.rs",
    "src/torsion",
    "src/vibration",
    "src/simulation",
    "src/fmi",
];

const NOTICE: &str = "\
This FMU's binary is crankfmu, under the MIT licence or the Apache License 2.0, as you choose. Both lie
beside this file. The engine that it describes, in resources/, is its maker's.

The binary also holds parts of the Rust standard library (Copyright The Rust Project Contributors, under
the same two licences), and these crates. Their own licence files follow.

";

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_else(|_| panic!("cargo sets {name}"))
}

fn main() {
    for source in SOURCES {
        println!("cargo::rerun-if-changed={source}");
    }
    if env::var_os("CARGO_FEATURE_CLI").is_none() {
        return;
    }
    println!("cargo::rerun-if-env-changed=CRANKFMU_BINARIES");
    let (system, out) = (variable("CARGO_CFG_TARGET_OS"), PathBuf::from(variable("OUT_DIR")));
    let (mut binaries, mut messages) = (Vec::new(), None);
    if let Some(folder) = env::var_os("CRANKFMU_BINARIES").map(PathBuf::from) {
        println!("cargo::rerun-if-changed={}", folder.display());
        binaries = ["linux64/crankfmu.so", "win64/crankfmu.dll"].map(|name| folder.join(name)).into();
        if variable("CARGO_CFG_TARGET_ARCH") == "x86_64" && ["linux", "windows"].contains(&system.as_str()) {
            binaries.rotate_left(usize::from(system == "windows"));
            messages = Some(fs::read_to_string(folder.join("messages.json")).expect("scripts/build-binaries has run"));
        }
    }
    let messages = messages.unwrap_or_else(|| {
        binaries.insert(0, out.join("fmu.bin"));
        compile(&system, &out)
    });

    let included: String = binaries.iter().map(|path| format!("include_bytes!({path:?}),")).collect();
    for (name, text) in
        [("binaries.rs", format!("&[{included}]")), ("license.txt", licences(&linked_crates(&messages)))]
    {
        fs::write(out.join(name), text).expect("OUT_DIR can be written to");
    }
}

/// Returns the cargo profile in which the FMU's binary is built.
fn profile() -> String {
    println!("cargo::rerun-if-env-changed=CRANKFMU_FMU_PROFILE");
    let usual = if variable("PROFILE") == "release" { "fmu" } else { "fmu-dev" };
    env::var("CRANKFMU_FMU_PROFILE").unwrap_or(usual.into())
}

/// Makes `fmu.bin`, and returns cargo's messages: a line of JSON for each thing that it built or found fresh.
fn compile(system: &str, out: &Path) -> String {
    // The repository's scripts set this, so that all their builds share one compilation.
    let target_dir = env::var_os("CRANKFMU_FMU_TARGET_DIR").map_or(out.join("target"), PathBuf::from);
    let target = variable("TARGET");
    let profile = profile();
    let mut cargo = Command::new(variable("CARGO"));
    cargo.args(["rustc", "--lib", "--crate-type", "cdylib", "--profile", &profile, "--no-default-features"]);
    cargo.args(["--message-format", "json-render-diagnostics", "--target", &target]);
    cargo.arg("--target-dir").arg(&target_dir);
    for (name, _) in env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with("CARGO_FEATURE_")) {
        cargo.env_remove(name);
    }
    // Neither a linter nor flags tuned to this machine belong in a binary that travels. This variable
    // overrides every other source of flags, the user's cargo configuration too.
    let flags = if target.ends_with("-msvc") { "-Ctarget-feature=+crt-static" } else { "" };
    cargo.env("CARGO_ENCODED_RUSTFLAGS", flags).env_remove("RUSTC_WORKSPACE_WRAPPER");
    let output = cargo.stderr(Stdio::inherit()).output().expect("cargo runs");
    assert!(output.status.success(), "the FMU's binary did not build");

    let library = match system {
        "windows" => "crankfmu.dll",
        "macos" => "libcrankfmu.dylib",
        _ => "libcrankfmu.so",
    };
    fs::copy(target_dir.join(target).join(profile).join(library), out.join("fmu.bin")).expect("the binary was built");
    String::from_utf8_lossy(&output.stdout).into_owned()
}

/// The manifest of each library that was built for the target, and not for the compiler's own use.
fn linked_crates(messages: &str) -> Vec<PathBuf> {
    let messages = messages.replace("\\\\", "/");
    let own = messages.lines().rfind(|line| line.contains("\"cdylib\"")).expect("cargo names the binary");
    let library = own.split_once("\"filenames\":[\"").and_then(|(_, files)| files.split('"').next());
    let (folder, _) = library.and_then(|path| path.rsplit_once('/')).expect("the binary is in a folder");
    let is_linked = |line: &&str| line.contains(&format!("{folder}/deps/")) && line.contains(".rlib\"");
    let manifest = |line: &str| Some(line.split_once("\"manifest_path\":\"")?.1.split_once('"')?.0.into());
    messages.lines().filter(is_linked).filter_map(manifest).collect()
}

/// A list of the crates, and then each different licence file once.
fn licences(manifests: &[PathBuf]) -> String {
    let mut crates: Vec<_> = manifests.iter().map(|manifest| (describe(manifest), manifest)).collect();
    crates.sort();
    let mut notice = NOTICE.to_owned();
    let mut holders: BTreeMap<String, Vec<&str>> = BTreeMap::new();
    for ([name, version, licence], manifest) in &crates {
        notice += &format!("  {name} {version}: {licence}\n");
        for text in licence_files(manifest) {
            holders.entry(text).or_default().push(name);
        }
    }
    for (text, names) in holders {
        notice += &format!("\n{0}\n{1}\n{0}\n\n{text}\n", "=".repeat(80), names.join(", "));
    }
    notice
}

/// A published crate's name, version and licence, which its manifest has on a line each.
fn describe(manifest: &Path) -> [String; 3] {
    let text = fs::read_to_string(manifest).expect("cargo has just read it");
    ["name", "version", "license"].map(|key| {
        let value = text.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix(" = "));
        value.unwrap_or("see below").trim_matches('"').to_owned()
    })
}

fn licence_files(manifest: &Path) -> impl Iterator<Item = String> {
    let is_licence = |file: &fs::DirEntry| {
        let name = file.file_name().to_string_lossy().to_uppercase();
        ["LICENSE", "LICENCE", "UNLICENSE", "COPYING", "COPYRIGHT", "NOTICE"]
            .iter()
            .any(|start| name.starts_with(start))
    };
    let files = fs::read_dir(manifest.with_file_name("")).expect("the crate's folder is there").flatten();
    let texts = files.filter(is_licence).filter_map(|file| fs::read_to_string(file.path()).ok());
    texts.map(|text| text.trim().replace("\r\n", "\n"))
}
