//! What every command starts from: the workspace, its key, and whom to trust.

use std::io::IsTerminal;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use tailproof_anchor::{Host, ServiceFlags, Services};
use tailproof_bridge::mirror::Address;
use tailproof_ledger::config::{EvmSettings, Settings};
use tailproof_ledger::evidence_file::read_trust;
use tailproof_ledger::personal::Personal;
use tailproof_ledger::{NewKey, Passphrase, Problem, ProblemCode, Result, Signer, Workspace};
use tailproof_proof::WorkspaceId;
use tailproof_proof::audit::Policy;
use tailproof_proof::ots::Header;

use crate::arguments::{Blockchains, Common, KeyStore, Layers};
use crate::output::Output;

pub(crate) struct Context {
    common: Common,
    pub(crate) output: Output,
    pub(crate) cautions: OnceLock<Vec<String>>,
    signer: OnceLock<Result<Arc<Signer>>>,
}

impl Context {
    pub(crate) fn new(common: Common) -> Self {
        Self { output: Output::new(common.json), common, cautions: OnceLock::new(), signer: OnceLock::new() }
    }

    pub(crate) fn folder(&self) -> Result<PathBuf> {
        self.common.workspace.clone().map_or_else(tailproof_ledger::default_folder, Ok)
    }

    /// The first time, it warns of what puts the workspace at risk.
    pub(crate) fn workspace(&self) -> Result<Workspace> {
        let workspace = Workspace::open(&self.folder()?)?;
        self.cautions.get_or_init(|| {
            let cautions = Vec::from_iter(workspace.cautions().into_iter().flatten().map(|caution| caution.detail));
            self.output.warn(&cautions);
            cautions
        });
        Ok(workspace)
    }

    /// A dry run can do without one.
    pub(crate) fn workspace_unless(&self, is_dry_run: bool) -> Result<Option<Workspace>> {
        match self.workspace() {
            Err(problem) if is_dry_run && problem.code == ProblemCode::NoWorkspace => Ok(None),
            opened => opened.map(Some),
        }
    }

    /// What to verify by, with the roots of `--trust` and those that the user trusts for good.
    pub(crate) fn policy(&self) -> Result<Policy> {
        Ok(Policy::new(Personal::load().add_roots_to(read_trust(&self.common.trust)?), tailproof_ledger::now()))
    }

    /// A verifying command asks only the sources that its flags name.
    pub(crate) fn policy_with(&self, signers: &[String], blockchains: &Blockchains) -> Result<Policy> {
        let flags = blockchains.sources.clone().into();
        let services = Services::new(&flags, Settings::default(), EvmSettings::default(), self.policy()?.trust)?;
        let mut policy = if services.is_fixed { services.online_policy() } else { services.policy() };
        for signer in signers {
            let unusable = |cause| {
                Problem::input(format!("--signer cannot be used: {cause}."), "Copy it in full from the operator.")
            };
            policy.signers.push(WorkspaceId::of_named_key(signer).map_err(unusable)?);
        }
        for text in &blockchains.header {
            let read = || {
                text.split_once(':').and_then(|(height, hex)| {
                    Some((height.parse().ok()?, Header::parse(&hex::decode(hex.trim()).ok()?).ok()?))
                })
            };
            let (height, header) = read().ok_or_else(|| {
                Problem::input(
                    format!("--header {text:.20}… cannot be used."),
                    "Give the block's height, a colon, and its 160 hex digits.",
                )
            })?;
            policy.headers.insert(height, header);
        }
        Ok(policy)
    }

    /// Services that are named outright are used, whatever strategy the settings have.
    pub(crate) fn services(
        &self,
        workspace: &Workspace,
        flags: &ServiceFlags,
        layers: Option<&Layers>,
    ) -> Result<Services> {
        let mut settings = if flags.names_a_service() { Settings::default() } else { workspace.settings()? };
        layers.map(|layers| layers.apply_to(&mut settings)).transpose()?;
        Services::new(flags, settings, workspace.evm_settings()?, self.policy()?.trust)
    }

    pub(crate) fn new_key(&self, store: KeyStore) -> Result<NewKey> {
        match store {
            KeyStore::Os => Ok(NewKey::Os),
            KeyStore::File => self.passphrase(true).map(NewKey::File),
        }
    }

    fn passphrase(&self, is_new: bool) -> Result<Passphrase> {
        self.secret(&["TAILPROOF_PASSPHRASE"], "key file", is_new)
    }

    pub(crate) fn backup_passphrase(&self, is_new: bool) -> Result<Passphrase> {
        self.secret(&["TAILPROOF_BACKUP_PASSPHRASE", "TAILPROOF_PASSPHRASE"], "backup", is_new)
    }

    /// With its password: the one in it, or one that is known, or else one from the terminal.
    pub(crate) fn mirror_address(&self, url: &str) -> Result<Address> {
        let address = Address::parse(url)?.or_known_password();
        let ask = !address.has_password() && std::io::stdin().is_terminal();
        Ok(match ask.then(|| rpassword::prompt_password("Password for the mirror: ").ok()).flatten() {
            Some(password) => address.with_password(password),
            None => address,
        })
    }

    /// From the first of these variables that is set, or else from the terminal.
    fn secret(&self, variables: &[&str], what: &str, is_new: bool) -> Result<Passphrase> {
        if let Some(passphrase) = variables.iter().find_map(|name| std::env::var(name).ok()) {
            return Ok(passphrase.into());
        }
        let needed = || {
            let message = format!("The {what} needs its passphrase, and there is no terminal to ask on.");
            Problem::new(
                ProblemCode::PassphraseNeeded,
                message,
                format!("Set {}, or run this in a terminal.", variables[0]),
            )
        };
        let ask = |prompt: &str| {
            std::io::stdin().is_terminal().then(|| rpassword::prompt_password(prompt).ok()).flatten().ok_or_else(needed)
        };
        self.output.clear_progress();
        let passphrase = ask(&match is_new {
            true => format!("New passphrase for the {what} (it cannot be recovered): "),
            false => format!("Passphrase of the {what}: "),
        })?;
        if is_new && ask("The same again: ")? != passphrase {
            return Err(Problem::input("The two passphrases differ.", "Nothing was created. Try again."));
        }
        Ok(passphrase.into())
    }
}

impl Host for Context {
    /// Asks for a passphrase only if the key needs one, and only once.
    fn signer(&self) -> Result<Arc<Signer>> {
        let unlock = || {
            let workspace = self.workspace()?;
            match workspace.unlock(None) {
                Err(problem) if problem.code == ProblemCode::PassphraseNeeded => {
                    workspace.unlock(Some(&self.passphrase(false)?))
                }
                unlocked => unlocked,
            }
        };
        self.signer.get_or_init(|| unlock().map(Arc::new)).clone()
    }
}
