//! What the window remembers between runs. Losing it loses only convenience, so no failure here is reported.

use std::fs;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use ts_rs::TS;

const FILE: &str = "window.json";
const LAST_FOLDER: &str = "last-workspace.txt";
const MOST_RECENT: usize = 5;

#[derive(Clone, Copy, Default, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Theme {
    #[default]
    System,
    Light,
    Dark,
}

impl Theme {
    pub(crate) fn native(self) -> Option<tauri::Theme> {
        match self {
            Self::System => None,
            Self::Light => Some(tauri::Theme::Light),
            Self::Dark => Some(tauri::Theme::Dark),
        }
    }
}

#[derive(Clone, Serialize, Deserialize, TS)]
pub(crate) struct Recent {
    pub(crate) folder: String,
    operator: String,
}

#[derive(Default, Serialize, Deserialize, TS)]
#[serde(default)]
pub(crate) struct Preferences {
    pub(crate) theme: Theme,
    /// Newest first.
    pub(crate) recent: Vec<Recent>,
}

fn read(name: &str) -> Option<String> {
    fs::read_to_string(tailproof_ledger::data_folder().ok()?.join(name)).ok()
}

fn write(name: &str, text: &str) {
    if let Ok(folder) = tailproof_ledger::data_folder() {
        _ = fs::create_dir_all(&folder);
        _ = tailproof_ledger::write_for_user(&folder.join(name), text.as_bytes());
    }
}

pub(crate) fn last_folder() -> Option<PathBuf> {
    read(LAST_FOLDER).map(PathBuf::from)
}

impl Preferences {
    pub(crate) fn load() -> Self {
        read(FILE).and_then(|text| serde_json::from_str(&text).ok()).unwrap_or_default()
    }

    pub(crate) fn change(edit: impl FnOnce(&mut Self)) {
        let mut preferences = Self::load();
        edit(&mut preferences);
        write(FILE, &serde_json::json!(preferences).to_string());
    }

    pub(crate) fn note_opened(folder: &Path, operator: String) {
        let Some(folder) = folder.to_str() else { return };
        write(LAST_FOLDER, folder);
        Self::change(|Self { recent, .. }| {
            recent.retain(|earlier| earlier.folder != folder);
            recent.insert(0, Recent { folder: folder.to_owned(), operator });
            recent.truncate(MOST_RECENT);
        });
    }
}
