//! Carries out a plan of custody, in one transaction.

use std::collections::BTreeSet;

use serde_json::{Value, json};
use tailproof_proof::catalog::{
    CUSTODY, ChainKind, EARLIER, ORIGINAL_HASH, ORIGINAL_LINK, ORIGINAL_PLACE, ORIGINAL_TIME, PROVENANCE, SAFETY_REPORT,
};
use tailproof_proof::record::{Attachment, Fields, Source};
use tailproof_proof::report::{Break, CheckName, Verdict};
use tailproof_proof::{bundle, count};

use super::held::{Held, Kept, NOT_RECEIVED};
use super::offer::Item;
use super::plan::{Filing, Plan};
use super::{Custody, CustodyOptions, DIFFERED, TAKEN, Taken};
use crate::evidence_file::{Zip, unusable};
use crate::store::chains;
use crate::watch::step;
use crate::writer::{Draft, Writer};
use crate::{Problem, ProblemCode, Result, Signer, Watch, Workspace, alerts};

impl Custody {
    /// Evidence that is altered, or that contradicts what was taken before, fails with [`ProblemCode::Altered`]. A
    /// contradiction also raises an alert, and is noted in the activity chain.
    pub fn take(
        &self,
        workspace: &Workspace,
        signer: &Signer,
        options: &CustodyOptions,
        watch: &dyn Watch,
    ) -> Result<Taken> {
        self.require_foreign(workspace)?;
        let mut writer = Writer::begin(workspace, signer)?;
        let Plan { mut held, filings, taken } = self.plan(Some(&workspace.db), options)?;
        let (name, is_altered) = (&self.file.name, taken.verdict == Verdict::Altered);
        if let Some(difference) = taken.differences.first() {
            let message = format!("{name} differs from an earlier export that was taken into custody. {difference}");
            writer.log(DIFFERED, json!({ "file": name, "sha384": self.file.sha384, "difference": difference }))?;
            alerts::raise(writer.db(), &[Break::new(CheckName::Since, &message)], crate::now())?;
            if is_altered || !options.keep_both {
                writer.commit()?;
                let remedy = "Nothing was taken, and an alert was raised. Keep the file, and ask its sender why. If it holds by itself, you can choose to keep both.";
                return Err(Problem::new(ProblemCode::Altered, message, remedy));
            }
        }
        if is_altered {
            return Err(Problem::new(
                ProblemCode::Altered,
                format!("{name} was altered. {}", taken.summary),
                "Nothing was taken. Ask for another copy.",
            ));
        }
        // With no new record, a file is still worth keeping if it may bring newer proof of the old ones.
        let may_prove_more = taken.duplicates > 0 && !self.offer.report.anchors.is_empty();
        if taken.added == 0 && !may_prove_more && !held.files.contains(&self.file.sha384) {
            return Ok(taken);
        }
        writer.keep(&self.path, self.file.sha384, watch)?;
        if taken.added > 0 || !held.files.contains(&self.file.sha384) {
            let mut numbers = BTreeSet::from_iter(filings.iter().flat_map(|filing| filing.held_on.iter().copied()));
            for filing in filings.iter().filter(|filing| filing.chain.is_some() || !filing.new.is_empty()) {
                numbers.insert(self.write(workspace, &mut writer, filing, &mut held, watch)?);
            }
            let disclosed = self.offer.parts.iter().flat_map(|part| &part.items).filter(|item| item.content.is_some());
            let fields = json!({
                "file": name, "sha384": self.file.sha384, "source": taken.source, "verdict": taken.verdict, "chains": numbers,
                "added": taken.added, "duplicates": taken.duplicates,
                "safetyReports": disclosed.filter(|item| item.record_type == SAFETY_REPORT).count(),
                "hasMore": self.offer.has_more,
            });
            writer.log(TAKEN, fields)?;
        }
        writer.commit().map(|()| taken)
    }

    /// Gives the chain's number.
    fn write(
        &self,
        workspace: &Workspace,
        writer: &mut Writer<'_>,
        filing: &Filing<'_>,
        held: &mut Held,
        watch: &dyn Watch,
    ) -> Result<u32> {
        let Filing { subject, part, new, .. } = filing;
        // Two parts of a bundle can come to one chain, which the first of them may have opened.
        let opened = || Ok::<_, Problem>(chains::all(writer.db())?.into_iter().find(|chain| subject.is(chain)));
        let chain = match filing.chain.clone().map_or_else(opened, |chain| Ok(Some(chain)))? {
            Some(chain) => chain.number,
            None => writer.open_chain(
                subject.kind,
                &subject.name,
                if subject.kind == ChainKind::Aircraft { part.details.clone() } else { Fields::new() },
            )?,
        };
        let mut fields = json!({
            "Description": format!("{} taken into custody, with {} for this chain", self.offer.source, count(new.len() as u64, "new record")),
            "Verdict": self.offer.report.verdict,
            "Finding": self.offer.report.summary,
        });
        self.offer.facts.iter().for_each(|(name, text)| fields[name] = text.as_str().into());
        writer.append(Draft { attachments: vec![self.file.clone()], ..Draft::new(chain, CUSTODY, fields) })?;

        let (first, mut inside) = (writer.next_seq(chain)?, None);
        for (seq, (item, content)) in (first..).zip(new.iter().filter_map(|item| Some((item, item.content.as_ref()?))))
        {
            step(watch, "Sealing", seq - first, new.len() as u64)?;
            let (mut fields, mut attachments, mut lacking) =
                (with_provenance(content.fields.clone(), item), Vec::new(), Vec::new());
            for file in &content.attachments {
                let inside = match &mut inside {
                    Some(inside) => inside,
                    None => inside.insert(Inside::open(self, watch)?),
                };
                if inside.keep(file, workspace, writer)? {
                    attachments.push(file.clone())
                } else {
                    lacking.push(file.name.as_str())
                }
            }
            fields.extend((!lacking.is_empty()).then(|| (NOT_RECEIVED.to_owned(), lacking.join(", ").into())));
            let corrected =
                item.corrects.as_ref().and_then(|place| held.at(place).iter().rfind(|kept| kept.chain == chain));
            writer.append(Draft {
                date: item.date,
                supersedes: corrected.map(|kept| kept.seq),
                attachments,
                source: Some(Source { name: self.file.name.clone(), sha384: self.file.sha384, row: Some(item.number) }),
                reason: content.reason.clone(),
                ..Draft::new(chain, item.record_type, fields.into())
            })?;
            held.by_place.entry(item.place.clone()).or_default().push(Kept {
                hash: item.hash.clone(),
                chain,
                seq,
                is_hearsay: false,
            });
        }
        Ok(chain)
    }
}

/// A record that has changed hands before has such fields already. They are kept, each under a longer name.
fn with_provenance(mut fields: Fields, item: &Item) -> Fields {
    for name in PROVENANCE {
        let (mut name, mut moved) = (name.to_owned(), fields.remove(name));
        while let Some(value) = moved {
            name += EARLIER;
            moved = fields.insert(name.clone(), value);
        }
    }
    let own = [
        (ORIGINAL_PLACE, Some(item.place.clone())),
        (ORIGINAL_HASH, Some(item.hash.clone())),
        (ORIGINAL_LINK, item.link.clone()),
        (ORIGINAL_TIME, item.proven_at.map(|time| time.to_string())),
    ];
    fields.extend(own.into_iter().filter_map(|(name, text)| Some((name.to_owned(), Value::from(text?)))));
    fields
}

/// The attachments in a bundle.
struct Inside<'a> {
    zip: Zip<'a>,
    /// By digest, in hex.
    names: std::collections::HashMap<String, String>,
}

impl<'a> Inside<'a> {
    fn open(custody: &Custody, watch: &'a dyn Watch) -> Result<Self> {
        let zip = Zip::open(&custody.path, watch).map_err(|error| unusable(&custody.path, error))?;
        let digest = |name: &str| Some(name.split_once("attachments/")?.1.split_once('/')?.0.to_owned());
        let names = bundle::Files::names(&zip).into_iter().filter(|name| !bundle::is_litter(name));
        Ok(Self { names: names.filter_map(|name| Some((digest(&name)?, name))).collect(), zip })
    }

    /// Says whether the bundle has the file.
    fn keep(&mut self, file: &Attachment, workspace: &Workspace, writer: &mut Writer<'_>) -> Result<bool> {
        let Some(name) = self.names.get(&file.sha384.to_string()) else { return Ok(false) };
        let failed = |error| Problem::io("unpack", name.as_ref(), &error);
        let mut copy = crate::disk::partial_file(workspace.folder()).map_err(failed)?;
        bundle::Files::open(&mut self.zip, name)
            .and_then(|mut from| std::io::copy(&mut from, &mut copy))
            .map_err(failed)?;
        writer.keep(copy.path(), file.sha384, &()).map(|()| true)
    }
}
