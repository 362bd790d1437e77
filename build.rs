//! Fingerprints the sources, so that rows from two builds with one version number can be told
//! apart.

use std::path::Path;
use std::{fs, io};

/// The extensions of the files that are compiled into the program.
const SOURCES: [&str; 3] = ["rs", "css", "js"];

/// FNV-1a over every source under `path`, in sorted order, ignoring carriage returns.
fn absorb(path: &Path, hash: u64) -> io::Result<u64> {
    if !path.is_dir() {
        let bytes = fs::read(path)?.into_iter().filter(|&byte| byte != b'\r');
        return Ok(bytes.fold(hash, |hash, byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
        }));
    }
    let mut entries = fs::read_dir(path)?
        .map(|entry| Ok(entry?.path()))
        .collect::<io::Result<Vec<_>>>()?;
    entries.retain(|entry| {
        let extension = entry.extension().unwrap_or_default();
        entry.is_dir() || SOURCES.iter().any(|source| extension == *source)
    });
    entries.sort();
    entries
        .iter()
        .try_fold(hash, |hash, entry| absorb(entry, hash))
}

fn main() -> io::Result<()> {
    let hash = absorb(Path::new("src"), 0xcbf2_9ce4_8422_2325)? >> 32;
    let debug = if std::env::var("PROFILE").is_ok_and(|profile| profile == "debug") {
        ".debug"
    } else {
        ""
    };
    println!(
        "cargo::rustc-env=NAEBENCH_BUILD={}+{hash:08x}{debug}",
        env!("CARGO_PKG_VERSION")
    );
    println!("cargo::rerun-if-changed=src");
    Ok(())
}
