//! A bundle's `report.pdf`. It shows what the bundle's own verification found when it was exported.

mod records;

use std::collections::BTreeSet;

use rusqlite::Connection;
use tailproof_proof::audit::LIMITS;
use tailproof_proof::bundle::checkpoint_folder;
use tailproof_proof::catalog::ChainKind;
use tailproof_proof::report::{Outcome, Report, Verdict};
use tailproof_proof::{Time, count};

use super::listing::Listing;
use super::plan::Plan;
use super::write::WriteError;
use crate::print::{BODY, Colour, SMALL, Sheet, Style, TITLE, cell};
use crate::{Watch, aircraft};

const SECTION: f32 = 14.0;
const LABELS: f32 = 96.0;
const MOST_ON_THE_COVER: usize = 8;

/// All that the report is made from.
pub(super) struct Findings<'a> {
    pub(super) db: &'a Connection,
    pub(super) plan: &'a Plan,
    pub(super) report: &'a Report,
    pub(super) listing: &'a Listing,
    pub(super) checkpoint: u64,
    pub(super) exported_at: Time,
    /// Roots that its times rest on, and that a reader's verifier will not know.
    pub(super) private_roots: &'a BTreeSet<String>,
}

impl Findings<'_> {
    pub(super) fn pdf(&self, watch: &dyn Watch) -> Result<Vec<u8>, WriteError> {
        let (operator, fingerprint) = self
            .report
            .identity
            .as_ref()
            .map(|who| (who.operator.as_str(), who.fingerprint.as_str()))
            .unwrap_or_default();
        let mut sheet = Sheet::new();
        self.cover(&mut sheet, operator, fingerprint)?;
        sheet.new_page();
        self.records(&mut sheet, watch)?;
        self.anchors(&mut sheet);
        self.checks(&mut sheet);
        self.how_to_verify(&mut sheet);
        sheet.heading(SECTION, "What this does not prove");
        for (lead, rest) in LIMITS.iter().filter_map(|limit| limit.split_once(". ")) {
            sheet.fact(lead, 130.0, &cell(BODY, rest));
        }
        let footer = format!("Fingerprint {fingerprint} · Exported {} · {operator}", self.exported_at.in_words());
        Ok(sheet.finish(&format!("Records of {operator}"), &footer)?)
    }

    /// Such as "Cessna 208B, serial 0456".
    fn describe(&self, chain: u32) -> crate::Result<String> {
        let details = aircraft::details(self.db, chain)?;
        let text = |name| details.get(name).and_then(|value| value.as_str());
        let model = Vec::from_iter(["make", "model"].into_iter().filter_map(text)).join(" ");
        let others = [("serial", "serial"), (aircraft::FORMER, "formerly")]
            .into_iter()
            .filter_map(|(name, word)| Some(format!("{word} {}", text(name)?)));
        Ok(Vec::from_iter(Some(model).filter(|model| !model.is_empty()).into_iter().chain(others)).join(", "))
    }

    fn cover(&self, sheet: &mut Sheet, operator: &str, fingerprint: &str) -> crate::Result<()> {
        let (report, scope, preview) = (self.report, &self.plan.scope, &self.plan.preview);
        let (word, colour, ground): (_, Colour, Colour) = match report.verdict {
            Verdict::Verified => ("Verified", [0x14, 0x6c, 0x43], [0xe9, 0xf6, 0xef]),
            Verdict::Unproven => ("Unproven", [0x84, 0x51, 0x00], [0xfd, 0xf5, 0xe3]),
            Verdict::Altered => ("Altered", [0xb3, 0x20, 0x1a], [0xfd, 0xef, 0xee]),
        };
        sheet.text(BODY.bold().soft(), "REPORT ON SEALED AVIATION RECORDS");
        sheet.text(if operator.len() > 80 { Style { size: 13.0, ..TITLE } } else { TITLE }, operator);
        let mut verdict = vec![
            (Style { colour, size: 18.0, ..TITLE }, word.to_owned()),
            (Style { size: 11.0, ..BODY }, report.summary.clone()),
        ];
        verdict.extend(self.private_roots.iter().map(|root| {
            (BODY, format!("This rests on the root certificate “{root}”, which a reader must get from its authority."))
        }));
        verdict.push((
            SMALL.soft(),
            "This is the operator's own check, made at export. Paper proves nothing: verify the bundle yourself."
                .to_owned(),
        ));
        sheet.panel(&verdict, ground, colour);

        let advice = "Not confirmed until you have compared it with one that the operator gave you by another route.";
        sheet.fact(
            "Fingerprint",
            LABELS,
            &vec![(Style { size: 13.0, ..BODY.fixed() }, fingerprint.to_owned()), (SMALL.soft(), advice.to_owned())],
        );
        for (kind, label) in [
            (ChainKind::Aircraft, "Aircraft"),
            (ChainKind::Person, "Crew"),
            (ChainKind::Company, "Other"),
            (ChainKind::Activity, "Activity"),
        ] {
            let chains = Vec::from_iter(report.chains.iter().filter(|chain| chain.kind == kind));
            let mut lines = Vec::new();
            for chain in chains.iter().filter(|_| chains.len() <= MOST_ON_THE_COVER) {
                let details = Some(self.describe(chain.chain)?).filter(|details| !details.is_empty());
                lines.push((
                    BODY,
                    details
                        .map_or(chain.name.clone(), |details| format!("{}: {details}", chain.name))
                        .chars()
                        .take(160)
                        .collect(),
                ));
            }
            if chains.len() > MOST_ON_THE_COVER {
                let names: String = Vec::from_iter(chains.iter().map(|chain| chain.name.as_str())).join(", ");
                let shown: String = names.chars().take(500).collect();
                lines
                    .push((BODY, format!("{} in all: {shown}{}", chains.len(), if shown == names { "" } else { "…" })));
            }
            if !lines.is_empty() {
                sheet.fact(label, LABELS, &lines);
            }
        }
        let types = scope.types.as_ref().filter(|_| !scope.types_in_words().starts_with("All"));
        let types = types
            .map(|types| Vec::from_iter(types.iter().map(|name| tailproof_proof::catalog::label(name))).join(", "));
        for (label, value) in [
            ("Record types", types.unwrap_or_else(|| scope.types_in_words())),
            ("Event dates", scope.dates_in_words()),
            ("Disclosed", count(preview.disclosed, "record")),
            (
                "Withheld",
                format!(
                    "{} outside this scope. Each still shows its type, dates and place, so nothing in scope can be left out unseen.",
                    count(preview.withheld, "record")
                ),
            ),
            ("Exported", format!("{}, by the operator's clock", self.exported_at.in_words())),
        ] {
            sheet.fact(
                label,
                LABELS,
                &cell(BODY, if label == "Withheld" && preview.withheld == 0 { "None".to_owned() } else { value }),
            );
        }
        if !report.warnings.is_empty() {
            sheet.heading(11.0, "Warnings");
            report.warnings.iter().for_each(|warning| sheet.fact("•", 12.0, &cell(BODY, warning)));
        }
        sheet.gap(14.0);
        sheet.text(BODY.soft(), "The records follow, then their corrections, the anchors that date them, the checks that were made, how to verify the bundle, and what it does not prove.");
        Ok(())
    }

    fn anchors(&self, sheet: &mut Sheet) {
        sheet.heading(SECTION, "Anchors");
        sheet.text(BODY, "A checkpoint is the operator's signed summary of every record sealed so far. An anchor is an outside witness's word that a checkpoint existed by some time.");
        if self.report.anchors.is_empty() {
            return sheet.text(BODY.bold(), "This bundle has no anchor.");
        }
        sheet.table(&[("Checkpoint", 62.0), ("Layer", 58.0), ("Witness", 104.0), ("What it shows", 0.0)], "Anchors");
        for anchor in &self.report.anchors {
            let stated = anchor
                .time
                .filter(|_| !anchor.trusted)
                .map(|time| (SMALL.soft(), format!("It states {}.", time.in_words())));
            let shows = [(SMALL, anchor.detail.clone())].into_iter().chain(stated).collect();
            sheet.row(&[
                cell(SMALL, anchor.checkpoint.unwrap_or(0).to_string()),
                cell(SMALL, anchor.layer.label()),
                cell(SMALL, &anchor.witness),
                shows,
            ]);
        }
    }

    fn checks(&self, sheet: &mut Sheet) {
        sheet.heading(SECTION, "Checks");
        sheet.table(&[("Check", 150.0), ("Result", 62.0), ("Detail", 0.0)], "Checks");
        for check in &self.report.checks {
            let result = match check.outcome {
                Outcome::Passed => cell(SMALL, "Passed"),
                Outcome::Failed => cell(SMALL.bold(), "Failed"),
                Outcome::NotMade => cell(SMALL.bold(), "Not made"),
            };
            sheet.row(&[cell(SMALL, check.title), result, cell(SMALL, &check.detail)]);
        }
    }

    fn how_to_verify(&self, sheet: &mut Sheet) {
        let folder = checkpoint_folder(self.checkpoint);
        sheet.heading(SECTION, "How to verify");
        for (way, words, command) in [
            (
                "In a browser",
                "Open verify.html, give it the bundle's ZIP file, and type in the operator's fingerprint. It needs no network, and installs nothing. The bundle has a copy of that page, but the one to trust is a copy that you got apart from the bundle.",
                String::new(),
            ),
            (
                "With Tailproof",
                "Use the Verify screen, or this command. With --since and last year's bundle, it also shows that nothing was rewritten in between.",
                "tailproof verify-bundle BUNDLE.zip --signer \"FINGERPRINT\"".to_owned(),
            ),
            (
                "With other tools",
                "README.txt has the commands that check the times with OpenSSL, the OpenTimestamps client or a block explorer. The anchors are made on this file:",
                format!("{folder}checkpoint.txt"),
            ),
        ] {
            sheet.fact(way, 130.0, &vec![(BODY, words.to_owned()), (SMALL.fixed(), command)]);
        }
    }
}
