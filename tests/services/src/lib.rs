//! What the tests and the demo run against, all on loopback: OpenSSL as a timestamp authority, a calendar with its
//! header sources, anvil, PostgreSQL, and a private GNOME Keyring. It also finds the shared corpus.
//!
//! None of this is in the product, and nothing trusts its roots unless told to.

#![allow(clippy::unwrap_used, reason = "a fixture that cannot be set up should stop the test")]

mod anvil;
mod authority;
mod calendar;
mod keyring;
mod pki;
mod postgres;
mod relay;
mod server;

use std::io::Write;
use std::path::{Path, PathBuf};

pub use anvil::Anvil;
pub use authority::Authority;
pub use calendar::{Calendar, cheap_header};
pub use keyring::Keyring;
pub use pki::{CA, EC_KEY, Pki, RSA_KEY, STAMPER};
pub use postgres::{PASSWORD, Postgres};
pub use relay::Relay;
pub use server::{Behaviour, Request, Server};

/// A path in the corpus. Without the corpus it says that the test is skipped, or fails it in CI.
pub fn corpus(path: &str) -> Option<PathBuf> {
    let project = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let root = project.join(std::env::var_os("TAILPROOF_CORPUS").unwrap_or_else(|| "../shared/corpus".into()));
    if root.is_dir() {
        return Some(root.join(path));
    }
    assert!(
        std::env::var("CI").as_deref() != Ok("true"),
        "the corpus is not at {}; set TAILPROOF_CORPUS",
        root.display()
    );
    // Written directly, as the test runner hides what a passing test prints.
    _ = writeln!(std::io::stderr(), "SKIPPED: needs {path} from the corpus; set TAILPROOF_CORPUS");
    None
}
