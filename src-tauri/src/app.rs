//! What the window has open, and the files that the user has chosen.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use serde::Serialize;
use tailproof_anchor::{ServiceFlags, Services, Worker};
use tailproof_ledger::config::{EvmSettings, Settings};
use tailproof_ledger::evidence_file::is_evidence;
use tailproof_ledger::import::is_document;
use tailproof_ledger::personal::Personal;
use tailproof_ledger::{Problem, ProblemCode, Progress, Result, Signer, Watch, Workspace};
use tailproof_proof::Sha384;
use tailproof_proof::rfc3161::Trust;
use tauri::{AppHandle, Emitter};
use tempfile::TempDir;
use ts_rs::TS;

use crate::background::Background;
use crate::commands::verify::Inside;
use crate::preferences::{self, Preferences};
use crate::session::Session;

/// A file or folder that the user chose, or several documents. The page passes back its id, and so can never name a path of its own.
#[derive(Clone, Serialize, TS)]
pub(crate) struct Picked {
    pub(crate) id: usize,
    pub(crate) name: String,
    pub(crate) path: String,
    /// It is a ledger or a bundle, and so for Verify and not for Import.
    pub(crate) evidence: bool,
}

pub(crate) struct App {
    pub(crate) handle: AppHandle,
    flags: ServiceFlags,
    trust: Trust,
    /// Where a new workspace goes unless the user chooses.
    pub(crate) default_folder: PathBuf,
    named_folder: bool,
    /// Why the workspace last used could not be opened.
    pub(crate) problem: Mutex<Option<Problem>>,
    /// The folder that was last opened, or that could not be.
    pub(crate) last_tried: Mutex<PathBuf>,
    /// The records of the evidence last examined.
    pub(crate) listed: Mutex<Vec<Inside>>,
    /// The digest of the file last previewed. Only what the user has seen is sealed.
    pub(crate) previewed: Mutex<Option<Sha384>>,
    session: Mutex<Option<Arc<Session>>>,
    picked: Mutex<Vec<Vec<PathBuf>>>,
    cancellations: AtomicU64,
}

/// None of these values can be left half changed, so a panic elsewhere is no reason to stop using one.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl App {
    pub(crate) fn new(handle: AppHandle, flags: ServiceFlags, trust: Trust, folder: Option<PathBuf>) -> Result<Self> {
        Services::new(&flags, Settings::default(), EvmSettings::default(), Trust::default())?;
        Ok(Self {
            handle,
            flags,
            trust,
            named_folder: folder.is_some(),
            default_folder: folder.map_or_else(tailproof_ledger::default_folder, Ok)?,
            problem: Mutex::default(),
            last_tried: Mutex::default(),
            listed: Mutex::default(),
            previewed: Mutex::default(),
            session: Mutex::default(),
            picked: Mutex::default(),
            cancellations: AtomicU64::new(0),
        })
    }

    /// Opens the workspace that was named, or else the one last used, or else the default one if it exists.
    pub(crate) fn resume(&self) {
        let last = preferences::last_folder().filter(|_| !self.named_folder);
        let opened = self.open(last.as_ref().unwrap_or(&self.default_folder), None, None);
        *lock(&self.problem) =
            opened.err().filter(|problem| last.is_some() || problem.code != ProblemCode::NoWorkspace);
    }

    /// `sample` is the temporary folder that holds the workspace, if it is the sample.
    pub(crate) fn open(&self, folder: &Path, signer: Option<Signer>, sample: Option<TempDir>) -> Result<()> {
        let folder = std::path::absolute(folder).map_err(|error| Problem::io("find", folder, &error))?;
        lock(&self.last_tried).clone_from(&folder);
        let workspace = Workspace::open(&folder)?;
        if sample.is_none() {
            let copy = if workspace.is_a_copy()? { " (read-only copy)" } else { "" };
            Preferences::note_opened(&folder, workspace.operator().unwrap_or_default() + copy);
        }
        let session = Session::new(folder, signer, sample);
        self.end_session();
        *lock(&self.session) = Some(session.clone());
        *lock(&self.problem) = None;
        *lock(&session.worker) =
            Some(Worker::start(&workspace, &Background::of(self.handle.clone(), session.clone()))?);
        crate::mirroring::follow(self.handle.clone(), session)?;
        self.changed();
        Ok(())
    }

    pub(crate) fn end_session(&self) {
        if let Some(session) = lock(&self.session).take() {
            session.close();
        }
    }

    pub(crate) fn session(&self) -> Result<Arc<Session>> {
        let none = || Problem::new(ProblemCode::NoWorkspace, "No workspace is open.", "Create or open one.");
        lock(&self.session).clone().ok_or_else(none)
    }

    /// For the screens, which show as set up only the layers that this run can reach.
    pub(crate) fn workspace(&self) -> Result<Workspace> {
        let workspace = self.session()?.workspace()?;
        let layers = self.services(Some(&workspace))?.layers();
        Ok(workspace.with_layers(layers))
    }

    pub(crate) fn services(&self, workspace: Option<&Workspace>) -> Result<Services> {
        let settings = workspace.map(Workspace::settings).transpose()?.unwrap_or_default();
        let evm = workspace.map(Workspace::evm_settings).transpose()?.unwrap_or_default();
        Services::new(&self.flags, settings, evm, Personal::load().add_roots_to(self.trust.clone()))
    }

    pub(crate) fn remember(&self, paths: Vec<PathBuf>) -> Picked {
        let mut picked = lock(&self.picked);
        let (name, path) = match &paths[..] {
            [one] => (one.file_name().unwrap_or(one.as_os_str()).to_string_lossy().into_owned(), Some(one.as_path())),
            several => (format!("{} files", several.len()), several.first().and_then(|first| first.parent())),
        };
        let chosen = Picked {
            id: picked.len(),
            name,
            path: path.unwrap_or(Path::new("")).display().to_string(),
            evidence: matches!(&paths[..], [one] if is_evidence(one)),
        };
        picked.push(paths);
        chosen
    }

    /// Each file of rows is an import of its own. The documents and folders make one together.
    pub(crate) fn remember_each(&self, paths: Vec<PathBuf>) -> Vec<Picked> {
        let (documents, others): (Vec<_>, Vec<_>) =
            paths.into_iter().partition(|path| path.is_dir() || is_document(path));
        let groups = others.into_iter().map(|path| vec![path]).chain(Some(documents).filter(|all| !all.is_empty()));
        groups.map(|paths| self.remember(paths)).collect()
    }

    pub(crate) fn picked(&self, id: usize) -> Result<PathBuf> {
        let several = |_| Problem::input("That is several files.", "Take them one at a time.");
        <[PathBuf; 1]>::try_from(self.picked_all(&[id])?).map(|[path]| path).map_err(several)
    }

    pub(crate) fn picked_all(&self, ids: &[usize]) -> Result<Vec<PathBuf>> {
        let chosen: Option<Vec<_>> = ids.iter().map(|id| lock(&self.picked).get(*id).cloned()).collect();
        chosen
            .map(|groups| groups.concat())
            .ok_or_else(|| Problem::input("That file was never chosen.", "Choose it again."))
    }

    /// If the page has gone, there is nobody to tell.
    pub(crate) fn emit(&self, event: &str, payload: impl Serialize + Clone) {
        _ = self.handle.emit(event, payload);
    }

    pub(crate) fn changed(&self) {
        self.emit("changed", ());
    }

    /// Stops all the work that the user is waiting for, and none that starts later.
    pub(crate) fn cancel(&self) {
        self.cancellations.fetch_add(1, Ordering::Relaxed);
    }

    pub(crate) fn watch(&self) -> impl Watch {
        PageWatch {
            app: self,
            started_at: self.cancellations.load(Ordering::Relaxed),
            last_told: Mutex::new(Instant::now()),
        }
    }
}

struct PageWatch<'a> {
    app: &'a App,
    started_at: u64,
    last_told: Mutex<Instant>,
}

impl Watch for PageWatch<'_> {
    fn advance(&self, progress: Progress) -> bool {
        let mut last_told = lock(&self.last_told);
        if last_told.elapsed() > Duration::from_millis(100) {
            *last_told = Instant::now();
            self.app.emit("progress", progress);
        }
        self.app.cancellations.load(Ordering::Relaxed) == self.started_at
    }
}
