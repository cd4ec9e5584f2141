//! Writes a bundle, checks it as an inspector would, and only then gives it its name.

mod anchors;
mod listing;
mod packet;
mod plan;
mod readme;
mod report;
mod request;
mod table;
mod write;

use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::json;
use tailproof_proof::audit::Policy;
use tailproof_proof::bundle::Build;
use tailproof_proof::{Time, count};
use ts_rs::TS;

use self::packet::Packet;
use self::plan::Plan;
use crate::disk::{folder_of, partial_file, put_in_place};
use crate::evidence_file::is_zip;
use crate::store;
use crate::writer::Writer;
use crate::{Problem, Result, Signer, Watch, Workspace};

/// The type of the activity record that an export leaves.
pub(crate) const EXPORTED: &str = "exported";

/// The verifier that runs in a browser. Each bundle has a copy, but the one to trust is one that came another way.
pub const VERIFY_PAGE: &[u8] = include_bytes!("../../../../../verifier/verify.html");

/// No chains means every aircraft. No types means all of them, with safety reports only if they are asked for.
#[derive(Debug, Clone, Default, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ExportRequest {
    pub chains: Vec<u32>,
    pub types: Vec<String>,
    pub safety_reports: bool,
    /// Carry the ledgers and bundles that are in custody, even those that hold what the scope withholds.
    #[serde(default)]
    pub originals: bool,
    pub from: Option<String>,
    pub to: Option<String>,
}

/// The counts leave out system records.
#[derive(Debug, Clone, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ExportPreview {
    pub chains: u64,
    pub disclosed: u64,
    pub withheld: u64,
    /// The records of these chains that no trusted timestamp covers.
    pub untimestamped: u64,
    /// How many files in custody gave records to these chains.
    pub originals: u64,
    pub timestamped: bool,
    pub proven_at: Option<Time>,
    pub warnings: Vec<String>,
}

#[derive(Debug, Clone, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Exported {
    pub file: String,
    /// In bytes.
    pub size: u64,
    pub checkpoint: u64,
    pub chains: u64,
    pub disclosed: u64,
    pub withheld: u64,
    /// If not, the bundle is unproven.
    pub timestamped: bool,
    /// It has every attachment of the records that it discloses. If not, it is unproven too.
    pub complete: bool,
    pub proven_at: Option<Time>,
    pub warnings: Vec<String>,
}

impl Workspace {
    pub fn preview_export(&self, request: &ExportRequest, watch: &dyn Watch) -> Result<ExportPreview> {
        let db = store::snapshot(&self.db)?;
        Ok(Plan::make(&db, request, watch)?.preview)
    }

    /// `build` names the program that is exporting.
    pub fn export(
        &self,
        signer: &Signer,
        request: &ExportRequest,
        out: &Path,
        build: Build,
        policy: &Policy,
        watch: &dyn Watch,
    ) -> Result<Exported> {
        if out.metadata().is_ok_and(|old| !old.is_file() || (old.len() > 0 && !is_zip(out))) {
            return Err(Problem::input(
                format!("{} exists and is not a bundle, so it was left alone.", out.display()),
                "Choose another name for the file.",
            ));
        }
        // The write lock is held while planning, so that no record can arrive between the plan and its checkpoint.
        let writer = Writer::begin(self, signer)?;
        let plan = Plan::make(writer.db(), request, watch)?;
        let last = match plan.covered_at {
            Some(size) => writer.commit().map(|()| size)?,
            None => writer.commit_with_checkpoint()?.checkpoint.size,
        };

        let failed = |error| Problem::io("write", out, &error);
        let mut file = partial_file(folder_of(out)).map_err(failed)?;
        let packet = Packet { workspace: self, signer, plan: &plan, last, exported_at: crate::now(), watch };
        let written = packet.write(&mut file, build, policy).map_err(|error| error.at(out))?;
        let size = file.as_file().metadata().map_err(failed)?.len();
        put_in_place(file, out).map_err(failed)?;

        let ExportPreview { chains, disclosed, withheld, timestamped, proven_at, .. } = plan.preview;
        let mut writer = Writer::begin(self, signer)?;
        let fields = json!({
            "file": out.file_name().unwrap_or_default().to_string_lossy(), "manifest": written.manifest, "checkpoint": last,
            "scope": plan.scope, "disclosed": disclosed, "withheld": withheld, "timestamped": timestamped,
        });
        writer.log(EXPORTED, fields)?;
        writer.commit()?;

        let mut warnings = plan.preview.warnings.clone();
        if !timestamped {
            warnings.push(
                "The bundle is unproven: its newest records have no trusted timestamp. Anchor them, and export again."
                    .to_owned(),
            );
        }
        warnings.extend(written.private_roots.iter().map(|root| {
            format!("To verify the bundle, a reader needs the root certificate “{root}” from its authority.")
        }));
        if timestamped && !written.has_token {
            warnings
                .push("Only a blockchain dates this bundle, so a reader has to look its block up online.".to_owned());
        }
        warnings.extend(written.lost.iter().map(|name| {
            format!("The bundle is unproven: the workspace has lost the attachment {name:?}. Attach it again, and export again.")
        }));
        if disclosed == 0 && withheld > 0 {
            warnings.push(format!(
                "Nothing matches the types and dates, so the contents of {} are withheld.",
                count(withheld, "record")
            ));
        }
        Ok(Exported {
            file: out.display().to_string(),
            size,
            checkpoint: last,
            chains,
            disclosed,
            withheld,
            timestamped,
            complete: written.lost.is_empty(),
            proven_at,
            warnings,
        })
    }
}
