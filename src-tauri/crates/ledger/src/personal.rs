//! What belongs to the person and not to a workspace: their name, and whom they trust.
//!
//! It is kept in their own data folder. Trust has to come from outside the evidence, and someone who can write to a
//! workspace must not be able to add a root or a key that vouches for the result.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use tailproof_proof::WorkspaceId;
use tailproof_proof::rfc3161::{Certificate, Trust};
use ts_rs::TS;

use crate::disk::{create_private_folder, write_durably};
use crate::evidence_file::read_certificates;
use crate::{Problem, Result, data_folder};

const FILE: &str = "personal.json";

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Personal {
    name: Option<String>,
    /// In PEM.
    roots: Vec<String>,
    keys: Vec<WorkspaceId>,
}

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct PersonalView {
    /// What the activity chain calls them, beside their account.
    pub name: Option<String>,
    pub roots: Vec<TrustedRoot>,
    /// The fingerprints of the keys that they trust in place of lost ones.
    pub keys: Vec<String>,
}

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct TrustedRoot {
    pub name: String,
    pub fingerprint: String,
}

impl Personal {
    /// With no file, or one that cannot be read, nothing more is trusted.
    pub fn load() -> Self {
        let bytes = data_folder().ok().and_then(|folder| std::fs::read(folder.join(FILE)).ok());
        bytes.and_then(|bytes| serde_json::from_slice(&bytes).ok()).unwrap_or_default()
    }

    pub fn save(&self) -> Result<()> {
        let folder = data_folder()?;
        create_private_folder(&folder).map_err(|error| Problem::io("create", &folder, &error))?;
        write_durably(&folder.join(FILE), format!("{:#}\n", serde_json::json!(self)).as_bytes())
    }

    fn certificates(&self) -> Vec<Certificate> {
        self.roots.iter().flat_map(|pem| Certificate::read_all(pem.as_bytes()).unwrap_or_default()).collect()
    }

    /// `trust`, and the roots that they have added for good.
    pub fn add_roots_to(&self, mut trust: Trust) -> Trust {
        trust.add(self.certificates());
        trust
    }

    pub(crate) fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    pub(crate) fn keys(&self) -> &[WorkspaceId] {
        &self.keys
    }

    pub fn view(&self) -> PersonalView {
        let root = |root: &Certificate| TrustedRoot { name: root.name().to_owned(), fingerprint: root.fingerprint() };
        let keys = self.keys.iter().map(WorkspaceId::fingerprint).collect();
        PersonalView { name: self.name.clone(), roots: self.certificates().iter().map(root).collect(), keys }
    }

    /// An empty name removes it.
    pub fn set_name(&mut self, name: &str) -> Result<()> {
        self.name = (!name.trim().is_empty()).then(|| one_line("name", name)).transpose()?;
        Ok(())
    }

    pub fn trust_roots(&mut self, file: &Path) -> Result<()> {
        for pem in read_certificates(&[PathBuf::from(file)])?.iter().map(Certificate::to_pem) {
            self.roots.extend((!self.roots.contains(&pem)).then_some(pem));
        }
        Ok(())
    }

    /// It counts when their own workspace is verified, and never for a bundle.
    pub fn trust_key(&mut self, key: &str) -> Result<()> {
        let key = named_key(key)?;
        self.keys.extend((!self.keys.contains(&key)).then_some(key));
        Ok(())
    }

    /// Stops trusting the root or the key that has this fingerprint.
    pub fn distrust(&mut self, fingerprint: &str) -> Result<()> {
        let (before, wanted) = (self.roots.len() + self.keys.len(), crate::cell::squeezed(fingerprint));
        let is_named = |root: &Certificate| crate::cell::squeezed(&root.fingerprint()) == wanted;
        self.roots = self.certificates().iter().filter(|root| !is_named(root)).map(Certificate::to_pem).collect();
        self.keys.retain(|key| key.to_string() != wanted);
        let absent = || {
            Problem::input(
                format!("You do not trust anything with the fingerprint {fingerprint}."),
                "Copy it in full from the list.",
            )
        };
        (self.roots.len() + self.keys.len() < before).then_some(()).ok_or_else(absent)
    }
}

pub(crate) fn named_key(text: &str) -> Result<WorkspaceId> {
    WorkspaceId::of_named_key(text)
        .map_err(|cause| Problem::input(format!("That is not a key: {cause}."), "Copy its fingerprint in full."))
}

/// A name that will be sealed. `what` says which.
pub(crate) fn one_line(what: &str, text: &str) -> Result<String> {
    let text = Some(text.trim())
        .filter(|text| !text.is_empty() && text.chars().count() <= 200 && !text.contains(char::is_control));
    text.map(str::to_owned)
        .ok_or_else(|| Problem::input(format!("That {what} cannot be used."), "Give one line of up to 200 characters."))
}
