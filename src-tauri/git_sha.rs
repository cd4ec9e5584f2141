//! Shared by the build scripts of both programs: a bundle's manifest names the commit that wrote it.

use std::process::Command;

fn git(arguments: &[&str]) -> Option<String> {
    let output = Command::new("git").args(arguments).output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8(output.stdout).ok()?.trim().to_owned())
}

/// Sets `TAILPROOF_GIT_SHA`, to zeros outside a checkout.
pub(crate) fn export() {
    let log = git(&["rev-parse", "--git-path", "logs/HEAD"]).filter(|log| std::path::Path::new(log).exists());
    println!("cargo:rerun-if-changed={}", log.as_deref().unwrap_or("build.rs"));
    println!("cargo:rustc-env=TAILPROOF_GIT_SHA={}", git(&["rev-parse", "HEAD"]).unwrap_or_else(|| "0".repeat(40)));
}
