//! The kept files that a record names: its attachments, or an import's copy of its file.

use tailproof_proof::Sha384;
use tailproof_proof::audit::{Audit, Examined};
use tailproof_proof::catalog::ACTIVITY_CHAIN;
use tailproof_proof::report::{Break, CheckName};

use crate::files::{Files, Kept};
use crate::import::IMPORTED;

pub(super) struct Named {
    name: String,
    sha384: Sha384,
    is_attached: bool,
    kept: Kept,
}

/// Hashes each of them. This can be done on any thread.
pub(super) fn read(files: &Files, record: &Examined) -> Vec<Named> {
    let Some((entry, body)) = record.entry().zip(record.body()) else { return Vec::new() };
    let has_a_copy =
        entry.chain == ACTIVITY_CHAIN && entry.record_type == IMPORTED && body.fields.get("kept") == Some(&true.into());
    let imported = has_a_copy.then(|| Some((body.text("file")?, body.text("sha384")?.parse().ok()?, false))).flatten();
    let all = body.attachments.iter().map(|file| (file.name.as_str(), file.sha384, true)).chain(imported);
    all.map(|(name, sha384, is_attached)| Named {
        name: name.to_owned(),
        sha384,
        is_attached,
        kept: files.check(sha384),
    })
    .collect()
}

impl Named {
    pub(super) fn is_lost(&self) -> bool {
        self.is_attached && self.kept == Kept::Missing
    }

    pub(super) fn tell(&self, chain: u32, seq: u64, audit: &mut Audit<'_>) {
        let (name, what) = (&self.name, if self.is_attached { "attachment" } else { "copy of the imported file" });
        match self.kept {
            Kept::Whole => {}
            Kept::Changed(found) => {
                let cause = format!("its {what} {name:?} is not the file that was sealed");
                audit.fail(Break::new(CheckName::Attachments, cause).at(chain, seq).values(self.sha384, found));
            }
            Kept::Missing if self.is_attached => {
                let chain = audit.title(chain).map_or_else(|| format!("chain {chain}"), |(_, name)| name.to_owned());
                let detail = format!(
                    "The attachment {name:?} of record #{seq} of {chain} is missing from the workspace. Attach it again to put it back."
                );
                audit.miss(CheckName::Attachments, detail);
            }
            // The records say all that it said, so nothing is left unproven.
            Kept::Missing => audit.warn(format!("The {what} {name:?} is missing. Import it again to put it back.")),
        }
    }
}
