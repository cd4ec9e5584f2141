//! Carries out an import's plan.

use serde_json::json;
use tailproof_proof::record::Source;

use super::plan::Placed;
use super::table::Row;
use super::targets::Targets;
use super::{IMPORTED, Import, ImportSummary, MAPPING_SAVED, RowFate, earlier_imports};
use crate::writer::{Draft, Writer};
use crate::{Problem, Result, Signer, Watch, Workspace};

impl Import {
    pub fn seal(self, workspace: &Workspace, signer: &Signer, watch: &dyn Watch) -> Result<ImportSummary> {
        self.require_type()?;
        let mut writer = Writer::begin(workspace, signer)?;
        let mut plan = self.plan(Some(&workspace.db))?;
        self.source.read(&self.table, "Sealing", watch, &mut |row| {
            let placed = plan.place(&row)?;
            self.write(&mut writer, &mut plan.targets, row, placed, watch)
        })?;
        let summary = plan.finish()?;

        let ImportSummary { file, rows, added, duplicates, corrections, rejected, columns, mapping, .. } = &summary;
        // Importing a file again also puts back its kept copy, if that was lost.
        let is_kept = !summary.documents && (*added > 0 || !earlier_imports(writer.db(), self.digest())?.is_empty());
        if is_kept {
            writer.keep(&self.source.path, self.digest(), watch)?;
        }
        if *added > 0 || summary.advice.is_new_mapping {
            let fields = json!({
                "file": file, "sha384": self.digest(), "kept": is_kept, "table": self.table.name, "reading": self.reading,
                "type": mapping.record_type, "columns": columns, "mapping": mapping,
                "rows": rows, "added": added, "duplicates": duplicates, "corrections": corrections, "rejected": rejected.len(),
            });
            writer.log(if *added > 0 { IMPORTED } else { MAPPING_SAVED }, fields)?;
        }
        writer.commit().map(|()| summary)
    }

    /// Fails if the rows' type is neither given, nor in a column, nor known from an earlier import.
    pub fn require_type(&self) -> Result<()> {
        let like = self.summary.advice.suggested_type.map_or(String::new(), |name| format!(" They look like {name}."));
        let unknown = || {
            Problem::input(
                format!("The type of the records in {} is not known.", self.source.name),
                format!("Give it with --type.{like}"),
            )
        };
        self.survey.mapping.has_a_type().then_some(()).ok_or_else(unknown)
    }

    fn write(
        &self,
        writer: &mut Writer<'_>,
        targets: &mut Targets,
        mut row: Row,
        placed: Placed,
        watch: &dyn Watch,
    ) -> Result<()> {
        if let Some(document) = &row.document {
            writer.keep(&document.path, document.attachment.sha384, watch)?;
        }
        let mut filings = placed.filings.into_iter().filter(|filing| filing.fate != RowFate::Duplicate).peekable();
        while let Some(mut filing) = filings.next() {
            let target = &mut targets.all[filing.slot].listed;
            let chain = match (target.chain, filing.details.take()) {
                (Some(chain), Some(details)) => {
                    writer.rename_chain(chain, &target.name, None, details).map(|()| chain)?
                }
                (Some(chain), None) => chain,
                (None, details) => {
                    *target.chain.insert(writer.open_chain(target.kind, &target.name, details.unwrap_or_default())?)
                }
            };
            let Some(record_type) = placed.record_type else { continue };
            filing.attachments.extend(row.document.as_ref().map(|document| document.attachment.clone()));
            let source = Source { name: self.source.name.clone(), sha384: self.digest(), row: Some(row.line) };
            writer.append(Draft {
                chain,
                record_type: record_type.name,
                date: placed.date,
                supersedes: filing.supersedes,
                fields: if filings.peek().is_some() { row.fields.clone() } else { std::mem::take(&mut row.fields) },
                attachments: filing.attachments,
                source: row.document.is_none().then_some(source),
                reason: None,
            })?;
        }
        Ok(())
    }
}
