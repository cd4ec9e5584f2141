//! `search` and `review`.

use serde_json::json;
use tailproof_anchor::Host;
use tailproof_ledger::{Hit, Result};

use super::record::row_line;
use crate::arguments::{Review, Search};
use crate::context::Context;
use crate::output::Exit;

pub(super) fn search(flags: &Search, context: &Context) -> Result<Exit> {
    let workspace = context.workspace()?;
    if flags.rebuild {
        workspace.forget_search_index()?;
    }
    let found = workspace.search(&flags.words.join(" "), flags.limit.into(), &context.output)?;
    let lines = |hit: &Hit| {
        let excerpt = hit.excerpt.as_ref().map(|excerpt| format!("         {excerpt}"));
        [format!("{:<8} {}", hit.chain_name, row_line(&hit.row))].into_iter().chain(excerpt)
    };
    let last = match found.hits.len() {
        0 if flags.words.is_empty() => Some("The index is up to date."),
        0 => Some("No record has all those words."),
        _ => found.more.then_some("There are more. Add a word, or raise --limit."),
    };
    context.output.result(&found, || found.hits.iter().flat_map(lines).chain(last.map(str::to_owned)).collect());
    Ok(Exit::Done)
}

pub(super) fn mark(flags: &Review, context: &Context) -> Result<Exit> {
    let workspace = context.workspace()?;
    let chain = workspace.find_chain(&flags.chain)?;
    let seq = workspace.mark_reviewed(&*context.signer()?, chain, flags.up_to, &flags.by, &flags.note)?;
    context.output.result(&json!({ "chain": chain, "seq": seq }), || {
        vec![format!("Sealed that {} reviewed {} up to record #{seq}.", flags.by, flags.chain)]
    });
    Ok(Exit::Done)
}
