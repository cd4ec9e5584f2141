//! Turns what the user asks for into a bundle's scope.

use std::collections::BTreeSet;

use rusqlite::Connection;
use tailproof_proof::catalog::{
    ACTIVITY_CHAIN, CUSTODY, ChainKind, KEYS_CHAIN, LEDGER_ENTRY, RECORD_TYPES, SAFETY_REPORT,
};
use tailproof_proof::scope::Scope;
use tailproof_proof::{Date, count};

use super::ExportRequest;
use crate::custody::originals;
use crate::import::record_type;
use crate::store::chains::{self, Chain};
use crate::{Problem, Result, store};

/// Also gives how many originals its chains have, and a warning about them if one is due.
pub(super) fn scope_of(
    db: &Connection,
    request: &ExportRequest,
    all: &[Chain],
) -> Result<(Scope, usize, Option<String>)> {
    let mut chains = BTreeSet::new();
    for number in &request.chains {
        chains.insert(chains::get(db, *number)?.number);
    }
    if chains.is_empty() {
        chains.extend(all.iter().filter(|chain| chain.kind == ChainKind::Aircraft).map(|chain| chain.number));
    }
    if chains.is_empty() {
        return Err(Problem::input(
            "There is no aircraft to export.",
            "Import some records, or name the company's or a person's chain.",
        ));
    }
    chains.remove(&KEYS_CHAIN);

    let from = bound(request.from.as_deref(), Date::first_day)?;
    let to = bound(request.to.as_deref(), Date::last_day)?;
    if let Some((from, to)) = from.zip(to).filter(|(from, to)| from.first_day() > to.first_day()) {
        return Err(Problem::input(
            format!("The dates run backwards, from {from} to {to}."),
            "Give the earlier date first.",
        ));
    }

    // An original goes whole. So unless it is asked for, it goes only if the scope discloses all that is in it.
    let mut held = originals(db)?;
    held.retain(|original| original.chains.iter().any(|chain| chains.contains(chain)));
    let is_narrowed = !request.types.is_empty() || from.or(to).is_some();
    let tells_more = held.iter().any(|original| {
        is_narrowed
            || original.has_more
            || (original.safety_reports > 0 && !request.safety_reports)
            || !original.chains.iter().all(|chain| chains.contains(chain))
    });
    let files = count(held.len() as u64, "original file");
    let caveat = tells_more.then(|| match request.originals {
        true => format!("This carries {files} whole, with records that the scope otherwise withholds."),
        false => format!("This withholds {files} from custody, as there is more in there than the scope discloses. To let the reader check the earlier proven times, ask for the originals."),
    });

    let name =
        |given: &String| Ok(if given == LEDGER_ENTRY { LEDGER_ENTRY } else { record_type(given)?.name }.to_owned());
    let mut types = request.types.iter().map(name).collect::<Result<BTreeSet<_>>>()?;
    let has_originals = request.originals || !tells_more;
    // A scope has no way to say "all but", so the others are listed.
    if types.is_empty() && !(request.safety_reports && has_originals) {
        types.extend(RECORD_TYPES.iter().map(|known| known.name.to_owned()).filter(|name| name != SAFETY_REPORT));
        types.extend((!held.is_empty()).then(|| LEDGER_ENTRY.to_owned()));
        if chains.contains(&ACTIVITY_CHAIN) {
            let sql = "SELECT DISTINCT type FROM records WHERE chain = ? AND seq > 0";
            types.extend(store::all(db, sql, [ACTIVITY_CHAIN], |row| row.get(0))?);
        }
    }
    let more = [(SAFETY_REPORT, request.safety_reports), (CUSTODY, has_originals && !held.is_empty())];
    let types = (!types.is_empty()).then(|| {
        types.extend(more.into_iter().filter(|(_, is_wanted)| *is_wanted).map(|(name, _)| name.to_owned()));
        Vec::from_iter(types)
    });
    Ok((Scope { chains: Vec::from_iter(chains), types, from, to }, held.len(), caveat))
}

/// A month is allowed, and becomes its first or last day.
fn bound(text: Option<&str>, day: fn(Date) -> jiff::civil::Date) -> Result<Option<Date>> {
    let Some(text) = text.map(str::trim).filter(|text| !text.is_empty()) else { return Ok(None) };
    let day = day(text
        .parse()
        .map_err(|_| Problem::input(format!("{text:?} is not a date."), "Write it like 2026-03-15."))?);
    Ok(Date::new(day.year(), day.month(), Some(day.day())))
}
