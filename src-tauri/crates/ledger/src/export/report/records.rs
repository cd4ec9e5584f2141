//! The report's lists of records and of corrections.

use std::collections::BTreeMap;

use tailproof_proof::audit::delay_warning;
use tailproof_proof::catalog::{KEYS_CHAIN, VOID};
use tailproof_proof::count;
use tailproof_proof::report::ChainReport;

use super::{Findings, SECTION};
use crate::export::listing::Item;
use crate::export::write::WriteError;
use crate::print::{BODY, Cell, SMALL, Sheet, cell};
use crate::store::records;
use crate::view::changes;
use crate::watch::step;
use crate::{Result, Watch};

/// A report is for printing. Beyond the first of these it gives one line for each record, and beyond the second only counts.
const MOST_IN_FULL: u64 = 2000;
const MOST_LISTED: u64 = 10_000;
const MOST_CORRECTIONS: usize = 1000;
/// For one field: about two pages.
const MOST_CHARACTERS: usize = 8000;

fn clipped(text: &str) -> String {
    match text.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => format!("{}… [The rest is in the bundle.]", &text[..end]),
        None => text.to_owned(),
    }
}

/// Such as "Flight log 20, Inspection 2".
fn tally(counts: &BTreeMap<(String, &str), [u64; 2]>, place: usize) -> String {
    let counted = counts.iter().filter(|(_, counts)| counts[place] > 0);
    Vec::from_iter(counted.map(|((label, _), counts)| format!("{label} {}", counts[place]))).join(", ")
}

impl Findings<'_> {
    pub(super) fn records(&self, sheet: &mut Sheet, watch: &dyn Watch) -> Result<(), WriteError> {
        let disclosed = self.plan.preview.disclosed;
        sheet.heading(SECTION, "Records");
        sheet.text(BODY, "Each chain's records are in order of their dates. The proven time is the earliest by which an outside witness shows that the record existed as it is now.");
        if disclosed > MOST_IN_FULL {
            let how = if disclosed > MOST_LISTED { "are only counted here" } else { "get one line each" };
            sheet.text(BODY, &format!("There are {}, so they {how}. records.csv has every field, and so does the report of an export with up to {MOST_IN_FULL} records.", count(disclosed, "record")));
        }

        let (mut items, mut corrections, mut unlisted) = (self.listing.items()?.peekable(), Vec::new(), 0);
        for (done, chain) in self.report.chains.iter().enumerate().filter(|(_, chain)| chain.chain != KEYS_CHAIN) {
            step(watch, "Writing the report", done as u64, self.report.chains.len() as u64)?;
            let (mut listed, mut counts) = (Vec::new(), BTreeMap::<_, [u64; 2]>::new());
            while let Some(item) = items.next_if(|item| item.as_ref().map_or(true, |item| item.chain == chain.chain)) {
                let item = item?;
                counts.entry((item.label(), item.basis())).or_default()[usize::from(item.content.is_none())] += 1;
                if item.content.is_some() && item.supersedes.is_some() {
                    unlisted += u64::from(corrections.len() == MOST_CORRECTIONS);
                    corrections.extend(
                        (corrections.len() < MOST_CORRECTIONS).then(|| self.correction(chain, &item)).transpose()?,
                    );
                }
                listed.extend((item.content.is_some() && disclosed <= MOST_LISTED).then_some(item));
            }
            listed.sort_by_key(|item| item.date.map_or(jiff::civil::Date::MAX, |date| date.first_day()));
            self.chain(sheet, chain, &listed, &counts)?;
        }

        sheet.heading(SECTION, "Corrections");
        if corrections.is_empty() {
            sheet.text(BODY, "No disclosed record has been corrected or voided.");
            return Ok(());
        }
        sheet.text(
            BODY,
            "A record is never edited. A correction is a later record that takes its place, and both are listed above.",
        );
        sheet.table(&[("Record", 104.0), ("Sealed", 70.0), ("Reason and changes", 0.0)], "Corrections");
        corrections.iter().for_each(|row| sheet.row(row));
        if unlisted > 0 {
            sheet.gap(6.0);
            sheet.text(BODY, &format!("records.csv has {} more.", count(unlisted, "correction")));
        }
        Ok(())
    }

    fn chain(
        &self,
        sheet: &mut Sheet,
        chain: &ChainReport,
        listed: &[Item],
        counts: &BTreeMap<(String, &str), [u64; 2]>,
    ) -> Result<()> {
        sheet.heading(11.0, &chain.name);
        let withheld =
            Some(tally(counts, 1)).filter(|types| !types.is_empty()).map(|types| format!("Withheld: {types}."));
        let details = Some(self.describe(chain.chain)?)
            .filter(|details| !details.is_empty())
            .map(|details| format!("{details}."));
        sheet.text(SMALL.soft(), &Vec::from_iter(details.into_iter().chain(withheld)).join(" "));
        if tally(counts, 0).is_empty() {
            sheet.text(SMALL, "No record of this chain is in scope.");
        } else if listed.is_empty() {
            sheet.table(&[("Type", 160.0), ("Regulatory basis", 0.0), ("Records", 70.0)], &chain.name);
            for ((label, basis), [disclosed, _]) in counts.iter().filter(|(_, counts)| counts[0] > 0) {
                sheet.row(&[cell(SMALL, label), cell(SMALL, *basis), cell(SMALL, disclosed.to_string())]);
            }
        } else {
            sheet.table(
                &[("No.", 40.0), ("Date", 54.0), ("Type and basis", 104.0), ("Record", 0.0), ("Proven by", 62.0)],
                &chain.name,
            );
            listed.iter().for_each(|item| sheet.row(&self.row(item)));
        }
        Ok(())
    }

    fn row(&self, item: &Item) -> [Cell; 5] {
        let mut words = Cell::new();
        if let Some(content) = &item.content {
            let is_in_full = self.plan.preview.disclosed <= MOST_IN_FULL;
            let is_the_summary = |text: &str| text.split_whitespace().eq(content.summary.split_whitespace());
            // A summary that is cut short, or is made of several fields, would only repeat what follows it.
            let leads =
                !is_in_full || content.fields.is_empty() || content.fields.iter().any(|(_, text)| is_the_summary(text));
            words.extend(leads.then(|| (SMALL, content.summary.clone())));
            let rest = content.fields.iter().filter(|(_, text)| is_in_full && !(leads && is_the_summary(text)));
            let rest = Vec::from_iter(rest.map(|(name, text)| format!("{name}: {}", clipped(text.trim())))).join(" · ");
            words.push((if leads { SMALL.soft() } else { SMALL }, rest));
            words.extend(
                (!content.attachments.is_empty())
                    .then(|| (SMALL.soft(), clipped(&format!("Attached: {}", content.attachments.join(", "))))),
            );
        }
        let replaces = item
            .supersedes
            .map(|earlier| format!("{} #{earlier}", if item.record_type == VOID { "Voids" } else { "Corrects" }));
        words.extend(replaces.into_iter().chain(self.listing.fate(item)).map(|note| (SMALL.bold(), note)));

        let mut proven = cell(
            SMALL,
            item.proven_at.map_or("Not proven".to_owned(), |time| time.0.strftime("%Y-%m-%d\n%H:%M UTC").to_string()),
        );
        let is_far = item.proven_at.and_then(|time| delay_warning(item.recorded_at, time)).is_some();
        proven.extend(is_far.then(|| (SMALL.bold(), item.recorded_at.0.strftime("Sealed %Y-%m-%d").to_string())));
        let date = item.date.map_or("None".to_owned(), |date| date.to_string());
        [
            cell(SMALL, format!("#{}", item.seq)),
            cell(SMALL, date),
            vec![(SMALL, item.label()), (SMALL.soft(), item.basis().to_owned())],
            words,
            proven,
        ]
    }

    fn correction(&self, chain: &ChainReport, item: &Item) -> Result<[Cell; 3]> {
        let record = records::get(self.db, chain.chain, item.seq)?
            .and_then(|record| record.parsed_entry().zip(record.parsed_body()));
        let reason = item.content.as_ref().map(|content| {
            content.reason.clone().unwrap_or_else(|| format!("The row had changed in {}.", content.source))
        });
        let mut words = cell(SMALL, reason.unwrap_or_default());
        let shown =
            |text: &str| if text.is_empty() { "nothing".to_owned() } else { format!("“{}”", clipped(text)) };
        for change in record.map(|(entry, body)| changes(self.db, &entry, &body)).transpose()?.unwrap_or_default() {
            words.push((
                SMALL.soft(),
                format!("{}: from {} to {}", change.name, shown(&change.before), shown(&change.after)),
            ));
        }
        let verb = if item.record_type == VOID { "voids" } else { "corrects" };
        let which = vec![
            (SMALL, chain.name.clone()),
            (SMALL.soft(), format!("#{} {verb} #{}", item.seq, item.supersedes.unwrap_or(0))),
        ];
        Ok([which, cell(SMALL, item.recorded_at.0.strftime("%Y-%m-%d").to_string()), words])
    }
}
