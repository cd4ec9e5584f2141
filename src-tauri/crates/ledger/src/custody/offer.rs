//! What a ledger or a bundle has to give, in terms that are the same for both.

use std::collections::HashMap;
use std::path::Path;

use tailproof_proof::audit::Policy;
use tailproof_proof::bundle::Listed;
use tailproof_proof::catalog::{self, ACTIVITY_CHAIN, CUSTODY, ChainKind, LEDGER_ENTRY, RecordType, VOID};
use tailproof_proof::foreign::Ledger;
use tailproof_proof::record::{Attachment, Fields};
use tailproof_proof::report::Report;
use tailproof_proof::{Date, Time};

use crate::aircraft::DETAILS;
use crate::evidence_file::check_bundle;
use crate::subject::Subject;
use crate::{Result, Watch};

pub(super) struct Offer {
    /// Such as "Vorion ledger".
    pub(super) source: String,
    pub(super) report: Report,
    /// What else the custody record says of the evidence.
    pub(super) facts: Vec<(&'static str, String)>,
    pub(super) parts: Vec<Part>,
    /// It discloses something that is in none of the parts.
    pub(super) has_more: bool,
}

/// The records of one subject, in order.
#[derive(Default)]
pub(super) struct Part {
    pub(super) subject: Option<Subject>,
    pub(super) details: Fields,
    pub(super) items: Vec<Item>,
}

pub(super) struct Item {
    pub(super) number: u64,
    /// What names it in any export from its source.
    pub(super) place: String,
    pub(super) hash: String,
    /// The hash that it follows.
    pub(super) link: Option<String>,
    pub(super) record_type: &'static str,
    pub(super) date: Option<Date>,
    pub(super) proven_at: Option<Time>,
    /// The place of the record that it supersedes.
    pub(super) corrects: Option<String>,
    /// Nothing if it is withheld.
    pub(super) content: Option<Content>,
}

#[derive(Default)]
pub(super) struct Content {
    pub(super) fields: Fields,
    pub(super) attachments: Vec<Attachment>,
    pub(super) reason: Option<String>,
}

fn own_type(name: &str) -> &'static str {
    RecordType::named(name).map_or(LEDGER_ENTRY, |known| known.name)
}

impl Offer {
    pub(super) fn of_ledger(ledger: Ledger) -> Self {
        let Ledger { report, records, has_more, .. } = ledger;
        let subject = records.first().and_then(|record| Subject::aircraft(record.subject.as_ref()?));
        let item = |record: tailproof_proof::foreign::Record| Item {
            number: record.position,
            place: format!("{} {}", report.vendor, record.id),
            hash: record.hash,
            link: record.previous,
            record_type: own_type(&record.kind),
            date: record.date,
            proven_at: record.proven_at,
            corrects: None,
            content: Some(Content { fields: record.fields, ..Content::default() }),
        };
        Self {
            parts: vec![Part { subject, items: records.into_iter().map(item).collect(), ..Part::default() }],
            source: format!("{} ledger", report.vendor),
            facts: vec![("Reading", report.reading_in_words), ("Head hash", report.head.unwrap_or_default())],
            has_more,
            report: report.report,
        }
    }

    pub(super) fn of_bundle(path: &Path, policy: &Policy, watch: &dyn Watch) -> Result<Self> {
        let (mut by_chain, mut has_more) = (HashMap::<u32, Part>::new(), false);
        let report = check_bundle(
            path,
            None,
            policy,
            watch,
            &mut |Listed { chain, seq, hash, entry, body, proven_at, .. }| {
                let (part, place) = (by_chain.entry(chain).or_default(), |seq| {
                    format!("Tailproof {} chain {chain} #{seq}", entry.workspace)
                });
                if catalog::is_system(&entry.record_type) {
                    let fields =
                        body.iter().flat_map(|body| &body.fields).filter(|(name, _)| DETAILS.contains(&name.as_str()));
                    part.details.extend(fields.map(|(name, value)| (name.clone(), value.clone())));
                } else if entry.record_type == CUSTODY || chain == ACTIVITY_CHAIN {
                    // The seller's activity, and the originals that they held, stay inside the bundle.
                    has_more |= body.is_some();
                } else {
                    part.items.push(Item {
                        number: seq,
                        place: place(seq),
                        hash: hash.to_string(),
                        link: None,
                        record_type: if entry.record_type == VOID { VOID } else { own_type(&entry.record_type) },
                        date: entry.date,
                        proven_at,
                        corrects: entry.supersedes.map(place),
                        content: body.cloned().map(|body| Content {
                            fields: body.fields,
                            attachments: body.attachments,
                            reason: body.reason,
                        }),
                    });
                }
            },
        )?;
        let subjects =
            report.chains.iter().filter(|chain| ![ChainKind::Keys, ChainKind::Activity].contains(&chain.kind));
        let parts = subjects.filter_map(|chain| {
            let subject = match chain.kind {
                ChainKind::Aircraft => Subject::aircraft(&chain.name),
                ChainKind::Person => Some(Subject::new(chain.kind, &chain.name)),
                _ => None,
            };
            Some(Part { subject, ..by_chain.remove(&chain.chain)? })
        });
        let facts = report.identity.iter().flat_map(|identity| {
            let standing = if identity.confirmed { "confirmed" } else { "not confirmed" };
            [("Operator", identity.operator.clone()), ("Fingerprint", format!("{} ({standing})", identity.fingerprint))]
        });
        Ok(Self {
            source: "Tailproof bundle".to_owned(),
            facts: facts.collect(),
            parts: parts.collect(),
            has_more,
            report,
        })
    }
}
