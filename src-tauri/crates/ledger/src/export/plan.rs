//! What a bundle will hold: its chains, the bodies that it discloses, and its checkpoints.

use std::collections::BTreeSet;

use rusqlite::Connection;
use tailproof_proof::catalog::{self, KEYS_CHAIN, SAFETY_REPORT};
use tailproof_proof::count;
use tailproof_proof::report::Layer;
use tailproof_proof::scope::{ChainScope, Scope};

use super::request::scope_of;
use super::{ExportPreview, ExportRequest};
use crate::anchors::{self, Anchor};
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
        let (scope, originals, caveat) = scope_of(db, request, &all)?;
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
        warnings.extend(caveat);
        let preview = ExportPreview {
            chains: scope.chains.len() as u64,
            disclosed,
            withheld,
            untimestamped,
            originals: originals as u64,
            timestamped: stamp.is_some(),
            proven_at,
            warnings,
        };
        Ok(Self { scope, chains: planned, first_stamps, covered_at, preview })
    }
}
