//! What every command starts from: the workspace, its key, and whom to trust.

use std::io::IsTerminal;
use std::path::PathBuf;

use tailproof_ledger::evidence_file::read_trust;
use tailproof_ledger::{Passphrase, Problem, ProblemCode, Result, Signer, Workspace};
use tailproof_proof::WorkspaceId;
use tailproof_proof::audit::Policy;

use crate::arguments::Common;
use crate::output::Output;

pub(crate) struct Context {
    common: Common,
    pub(crate) output: Output,
}

impl Context {
    pub(crate) fn new(common: Common) -> Self {
        Self { output: Output::new(common.json), common }
    }

    pub(crate) fn folder(&self) -> Result<PathBuf> {
        self.common.workspace.clone().map_or_else(tailproof_ledger::default_folder, Ok)
    }

    pub(crate) fn workspace(&self) -> Result<Workspace> {
        Workspace::open(&self.folder()?)
    }

    pub(crate) fn policy(&self, signers: &[String]) -> Result<Policy> {
        let mut policy = Policy::new(read_trust(&self.common.trust)?, tailproof_ledger::now());
        for signer in signers {
            let unusable = |cause| {
                Problem::input(format!("--signer cannot be used: {cause}."), "Copy it in full from the operator.")
            };
            policy.signers.push(WorkspaceId::of_named_key(signer).map_err(unusable)?);
        }
        Ok(policy)
    }

    /// Asks for a passphrase only if the key needs one.
    pub(crate) fn signer(&self, workspace: &Workspace) -> Result<Signer> {
        match workspace.unlock(None) {
            Err(problem) if problem.code == ProblemCode::PassphraseNeeded => {
                workspace.unlock(Some(&self.passphrase(false)?))
            }
            unlocked => unlocked,
        }
    }

    pub(crate) fn passphrase(&self, is_new: bool) -> Result<Passphrase> {
        if let Ok(passphrase) = std::env::var("TAILPROOF_PASSPHRASE") {
            return Ok(passphrase.into());
        }
        let needed = || {
            let message = "The key file needs its passphrase, and there is no terminal to ask on.";
            Problem::new(ProblemCode::PassphraseNeeded, message, "Set TAILPROOF_PASSPHRASE, or run this in a terminal.")
        };
        let ask = |prompt| {
            std::io::stdin().is_terminal().then(|| rpassword::prompt_password(prompt).ok()).flatten().ok_or_else(needed)
        };
        self.output.clear_progress();
        let passphrase = ask(if is_new { "New passphrase (it cannot be recovered): " } else { "Passphrase: " })?;
        if is_new && ask("The same again: ")? != passphrase {
            return Err(Problem::input("The two passphrases differ.", "Nothing was created. Try again."));
        }
        Ok(passphrase.into())
    }
}
