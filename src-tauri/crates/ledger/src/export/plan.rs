//! What a bundle will hold: its chains, the bodies that it discloses, and its checkpoints.

use std::collections::BTreeSet;

use rusqlite::Connection;
use tailproof_proof::catalog::{self, ACTIVITY_CHAIN, ChainKind, KEYS_CHAIN, RECORD_TYPES, SAFETY_REPORT};
use tailproof_proof::report::Layer;
use tailproof_proof::scope::{ChainScope, Scope};
use tailproof_proof::{Date, count};

use super::{ExportPreview, ExportRequest};
use crate::anchors::{self, Anchor};
use crate::import::record_type;
use crate::store::chains::{self, Chain};
use crate::store::{self, records};
use crate::watch::step;
use crate::{Problem, Result, Watch, keys};

pub(super) struct Plan {
    pub(super) scope: Scope,
    /// Chain 0, then the chains in scope.
    pub(super) chains: Vec<(Chain, ChainScope)>,
    /// The checkpoints that first give one of the records evidence, or trusted time, on some layer.
    pub(super) first_stamps: BTreeSet<u64>,
    /// The newest timestamped checkpoint that covers every chain's head, or else the newest one that covers them.
    pub(super) covered_at: Option<u64>,
    pub(super) preview: ExportPreview,
}

impl Plan {
    pub(super) fn make(db: &Connection, request: &ExportRequest, watch: &dyn Watch) -> Result<Self> {
        let mut all = chains::all(db)?;
        let scope = scope_of(db, request, &all)?;
        all.retain(|chain| chain.number == KEYS_CHAIN || scope.chains.contains(&chain.number));

        // For each layer, the checkpoints with any evidence and those with trusted time; then those of any layer.
        let mut anchors = anchors::all(db)?;
        anchors.retain(|anchor| anchor.evidence.is_some());
        let sizes = |wanted: &dyn Fn(&Anchor) -> bool| {
            Vec::from_iter(anchors.iter().filter(|anchor| wanted(anchor)).map(|anchor| anchor.size))
        };
        let by_layer = |layer| {
            [sizes(&|anchor| anchor.layer() == layer), sizes(&|anchor| anchor.layer() == layer && anchor.dates())]
        };
        let (ladders, stamped) = (Layer::ALL.map(by_layer).concat(), sizes(&Anchor::dates));
        let (mut done, total) = (0, all.iter().map(|chain| chain.length).sum());
        let (mut first_stamps, mut newest, mut untimestamped) = (BTreeSet::new(), 0, 0);
        let (mut planned, mut disclosed, mut withheld, mut unasked) = (Vec::new(), 0, 0, 0);
        let is_unasked = |name: &str| {
            name == SAFETY_REPORT && scope.types.as_ref().is_some_and(|types| !types.iter().any(|asked| asked == name))
        };
        for chain in all {
            let (mut in_scope, mut own) = (ChainScope::default(), Vec::new());
            records::each(db, chain.number, chain.length, |record| {
                let unreadable =
                    || Problem::damaged(format!("record #{} of {} cannot be read", record.seq, chain.name));
                let entry = record.parsed_entry().ok_or_else(unreadable)?;
                in_scope.push(&scope, &entry);
                let first = |sizes: &[u64]| sizes.get(sizes.partition_point(|size| *size <= record.index)).copied();
                first_stamps.extend(ladders.iter().filter_map(|sizes| first(sizes)));
                newest = newest.max(record.index);
                if !catalog::is_system(&entry.record_type) {
                    own.push((record.seq, is_unasked(&entry.record_type)));
                    untimestamped += u64::from(first(&stamped).is_none());
                }
                done += 1;
                step(watch, "Choosing records", done, total)
            })?;
            let shown = own.iter().filter(|(seq, _)| in_scope.includes(*seq));
            unasked += shown.clone().filter(|(_, is_unasked)| *is_unasked).count() as u64;
            let shown = shown.count() as u64;
            (disclosed, withheld) = (disclosed + shown, withheld + own.len() as u64 - shown);
            planned.push((chain, in_scope));
        }

        let stamp = stamped.last().copied().filter(|size| *size > newest);
        let covered_at = match stamp {
            Some(size) => Some(size),
            None => store::value(db, "SELECT max(size) FROM checkpoints WHERE size > ?", [newest])?,
        };
        let proven_at = anchors
            .iter()
            .filter(|anchor| Some(anchor.size) == stamp && anchor.dates())
            .filter_map(|anchor| anchor.time)
            .min();
        let mut warnings = Vec::from_iter((unasked > 0).then(|| {
            format!("This discloses {}, which a correction ties to a record of another type. A record and its corrections are never shown apart.", count(unasked, "safety report"))
        }));
        warnings.extend(keys::roster::all(db)?.iter().filter(|key| !key.endorsed).map(|key| {
            format!("The key {} replaced a lost one. The bundle is unproven to a reader who does not give that fingerprint too.", key.fingerprint)
        }));
        let preview = ExportPreview {
            chains: scope.chains.len() as u64,
            disclosed,
            withheld,
            untimestamped,
            timestamped: stamp.is_some(),
            proven_at,
            warnings,
        };
        Ok(Self { scope, chains: planned, first_stamps, covered_at, preview })
    }
}

fn scope_of(db: &Connection, request: &ExportRequest, all: &[Chain]) -> Result<Scope> {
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

    let mut types =
        request.types.iter().map(|name| Ok(record_type(name)?.name.to_owned())).collect::<Result<BTreeSet<_>>>()?;
    if request.safety_reports && !types.is_empty() {
        types.insert(SAFETY_REPORT.to_owned());
    } else if !request.safety_reports && types.is_empty() {
        // Safety reports are confidential. A scope has no way to say "all but", so the others are listed.
        types.extend(RECORD_TYPES.iter().map(|known| known.name.to_owned()).filter(|name| name != SAFETY_REPORT));
        if chains.contains(&ACTIVITY_CHAIN) {
            let sql = "SELECT DISTINCT type FROM records WHERE chain = ? AND seq > 0";
            types.extend(store::all(db, sql, [ACTIVITY_CHAIN], |row| row.get(0))?);
        }
    }

    let from = bound(request.from.as_deref(), Date::first_day)?;
    let to = bound(request.to.as_deref(), Date::last_day)?;
    if let Some((from, to)) = from.zip(to).filter(|(from, to)| from.first_day() > to.first_day()) {
        return Err(Problem::input(
            format!("The dates run backwards, from {from} to {to}."),
            "Give the earlier date first.",
        ));
    }
    Ok(Scope { chains: Vec::from_iter(chains), types: (!types.is_empty()).then(|| Vec::from_iter(types)), from, to })
}

/// A month is allowed, and becomes its first or last day.
fn bound(text: Option<&str>, day: fn(Date) -> jiff::civil::Date) -> Result<Option<Date>> {
    let Some(text) = text.map(str::trim).filter(|text| !text.is_empty()) else { return Ok(None) };
    let day = day(text
        .parse()
        .map_err(|_| Problem::input(format!("{text:?} is not a date."), "Write it like 2026-03-15."))?);
    Ok(Date::new(day.year(), day.month(), Some(day.day())))
}
