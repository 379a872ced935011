//! Compiles `src/highs/iterate.cpp` against the headers of the HiGHS that `highs-sys` builds.

use std::path::{Path, PathBuf};
use std::{env, fs};

/// The shim depends on the layout of HiGHS's classes, so Cargo.toml pins this same version.
const HIGHS_SYS_VERSION: &str = "1.16.0";

/// Names the folder of the `highs-sys` package, where it is in none of the usual places.
const SOURCE_VARIABLE: &str = "GTSP_HIGHS_SYS_DIR";

const SHIM: &str = "src/highs/iterate.cpp";

/// What CMake would write for HiGHS, as far as its headers read it.
const CONFIGURATION: &str = "#define FAST_BUILD\n#define CUPDLP_CPU\n#define HIGHS_SHARED_EXTRAS_LIBRARY\n";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed={SHIM}");
    println!("cargo::rerun-if-env-changed={SOURCE_VARIABLE}");
    let highs = highs_source().ok_or(format!(
        "the source of highs-sys {HIGHS_SYS_VERSION} was not found; set {SOURCE_VARIABLE} to its folder"
    ))?;
    // The file has lines such as `HIGHS_MAJOR=1`, which src/highs/mod.rs holds against the library that is linked.
    for line in fs::read_to_string(highs.join("Version.txt"))?.lines() {
        if line.starts_with("HIGHS_") {
            println!("cargo::rustc-env={line}");
        }
    }
    let generated = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(generated.join("HConfig.h"), CONFIGURATION)?;
    cc::Build::new()
        .cpp(true)
        .std("c++14")
        .define("NDEBUG", None)
        .warnings(false)
        .includes([highs.join("highs"), highs.join("extern"), generated])
        .file(SHIM)
        .try_compile("gtsp_highs_iterate")?;
    Ok(())
}

/// `highs-sys` exports no include path. Its package lies beside this one if both are vendored or come from a registry,
/// and otherwise among Cargo's downloads.
fn highs_source() -> Option<PathBuf> {
    let siblings = Path::new(env!("CARGO_MANIFEST_DIR")).parent().map(Path::to_owned);
    let cargo_home = env::var_os("CARGO_HOME").map(PathBuf::from);
    let cargo_home = cargo_home.or_else(|| Some(env::home_dir()?.join(".cargo")));
    let registries = cargo_home.and_then(|home| fs::read_dir(home.join("registry/src")).ok());
    let registries = registries.into_iter().flatten().flatten().map(|entry| entry.path());
    let names = [format!("highs-sys-{HIGHS_SYS_VERSION}"), "highs-sys".to_owned()];
    let packages = registries.chain(siblings).flat_map(|folder| names.clone().map(|name| folder.join(name)));
    let is_pinned_version = |package: &PathBuf| {
        let manifest = fs::read_to_string(package.join("Cargo.toml")).unwrap_or_default();
        manifest.contains(&format!("\nversion = \"{HIGHS_SYS_VERSION}\""))
    };
    let given = env::var_os(SOURCE_VARIABLE).map(PathBuf::from);
    given.into_iter().chain(packages).find(is_pinned_version).map(|package| package.join("HiGHS"))
}
