//! `completions` and `man-pages`.

use std::path::Path;

use clap::CommandFactory;
use serde_json::json;
use tailproof_ledger::{Problem, Result};

use crate::arguments::Arguments;
use crate::context::Context;
use crate::output::Exit;

pub(super) fn completions(shell: clap_complete::Shell, context: &Context) -> Result<Exit> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "tailproof", &mut script);
    let script = String::from_utf8_lossy(&script);
    context
        .output
        .result(&json!({ "script": script }), || script.lines().map(|line| line.replace('\t', "    ")).collect());
    Ok(Exit::Done)
}

pub(super) fn man_pages(out: &Path, context: &Context) -> Result<Exit> {
    std::fs::create_dir_all(out)
        .and_then(|()| {
            clap_mangen::generate_to(Arguments::command().mut_arg("workspace", |flag| flag.hide_env_values(true)), out)
        })
        .map_err(|error| Problem::io("write in", out, &error))?;
    context.output.result(&json!({ "folder": out }), || vec![format!("Wrote the man pages in {}.", out.display())]);
    Ok(Exit::Done)
}
