//! Builds the page before the shell that embeds it, so that `cargo build` alone gives a working window.

mod git_sha;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

use sha2::{Digest, Sha384};

const PAGE_SOURCES: [&str; 5] =
    ["../ui/src", "../ui/index.html", "../ui/vite.config.js", "../icons/icon.svg", "../package-lock.json"];

fn main() -> io::Result<()> {
    PAGE_SOURCES.iter().for_each(|source| println!("cargo:rerun-if-changed={source}"));
    let changed = |path| fs::metadata(path).and_then(|metadata| metadata.modified()).ok();
    if changed("../node_modules/.package-lock.json") < changed("../package-lock.json") {
        npm(&["ci"])?;
    }
    npm(&["run", "build"])?;

    let mut hasher = Sha384::new();
    hash_folder(Path::new("../ui/dist"), &mut hasher)?;
    println!("cargo:rustc-env=TAILPROOF_UI_HASH={}", hex::encode(hasher.finalize()));
    git_sha::export();
    tauri_build::build();
    Ok(())
}

fn npm(arguments: &[&str]) -> io::Result<()> {
    let command = format!("npm {}", arguments.join(" "));
    let status = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" }).args(arguments).current_dir("..").status();
    let status = status.map_err(|error| {
        io::Error::other(format!("`{command}` did not start ({error}). Install Node.js 20.19 or later."))
    })?;
    status.success().then_some(()).ok_or_else(|| io::Error::other(format!("`{command}` failed. Its output is above.")))
}

/// Each file's name, a NUL and its SHA-384, in order of path.
fn hash_folder(folder: &Path, hasher: &mut Sha384) -> io::Result<()> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<PathBuf>>>()?;
    paths.sort();
    for path in paths {
        if path.is_dir() {
            hash_folder(&path, hasher)?;
        } else {
            hasher.update(path.file_name().unwrap_or_default().as_encoded_bytes());
            hasher.update([0]);
            hasher.update(Sha384::digest(fs::read(&path)?));
        }
    }
    Ok(())
}
