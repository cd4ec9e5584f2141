//! Generates the page's TypeScript types from the Rust ones, and fails when the committed file is stale.

use std::collections::BTreeMap;

use tailproof_ledger::{custody, export, import, view};
use ts_rs::{Config, TS, TypeVisitor};

use crate::{app, commands};

const FILE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../ui/src/lib/bindings.ts");

/// Collects a type and all that it refers to.
struct Declarations(Config, BTreeMap<String, String>);

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        if T::output_path().is_some() && !self.1.contains_key(&T::ident(&self.0)) {
            self.1.insert(T::ident(&self.0), format!("{}export {}\n", T::docs().unwrap_or_default(), T::decl(&self.0)));
            T::visit_dependencies(self);
        }
    }
}

#[test]
fn the_page_has_the_current_types() {
    // These arrive as JSON numbers, and never as a bigint.
    let mut all = Declarations(Config::new().with_large_int("number"), BTreeMap::new());
    all.visit::<app::Picked>();
    all.visit::<commands::PickPurpose>();
    all.visit::<commands::verify::Examined>();
    all.visit::<commands::workspace::AppState>();
    all.visit::<commands::workspace::NewWorkspace>();
    all.visit::<commands::verify::Inside>();
    all.visit::<commands::verify::Question>();
    all.visit::<custody::CustodyOptions>();
    all.visit::<custody::Taken>();
    all.visit::<export::ExportPreview>();
    all.visit::<export::ExportRequest>();
    all.visit::<export::Exported>();
    all.visit::<tailproof_ledger::by_hand::Correction>();
    all.visit::<tailproof_ledger::by_hand::Entered>();
    all.visit::<tailproof_ledger::by_hand::NewRecord>();
    all.visit::<import::Excerpt>();
    all.visit::<import::ImportOptions>();
    all.visit::<import::ImportPreview>();
    all.visit::<tailproof_anchor::AnchorRun>();
    all.visit::<tailproof_ledger::Progress>();
    all.visit::<commands::settings::SettingsView>();
    all.visit::<tailproof_anchor::EvmStatus>();
    all.visit::<tailproof_ledger::anchors::Selection>();
    all.visit::<tailproof_ledger::config::NetworkChoice>();
    all.visit::<commands::backups::Backups>();
    all.visit::<tailproof_ledger::backup::Restored>();
    all.visit::<tailproof_ledger::backup::Salvaged>();
    all.visit::<commands::mirror::MirrorView>();
    all.visit::<commands::mirror::MirrorStep>();
    all.visit::<tailproof_bridge::mirror::Listed>();
    all.visit::<tailproof_bridge::archive::ArchiveRun>();
    all.visit::<commands::keys::KeyStep>();
    all.visit::<commands::keys::PersonalStep>();
    all.visit::<tailproof_anchor::Trial>();
    all.visit::<tailproof_ledger::Alert>();
    all.visit::<tailproof_ledger::Found>();
    all.visit::<tailproof_ledger::KeyInfo>();
    all.visit::<tailproof_ledger::personal::PersonalView>();
    all.visit::<view::FleetMonth>();
    all.visit::<view::TimelineFilter>();
    all.visit::<view::TimelineMonth>();
    all.visit::<view::AnchorFilter>();
    all.visit::<view::AnchorsPage>();
    all.visit::<view::Fleet>();
    all.visit::<view::HistoryItem>();
    all.visit::<view::RecordView>();
    all.visit::<view::TimelineOrder>();
    all.visit::<view::TimelinePage>();
    let declarations = Vec::from_iter(all.1.into_values()).join("\n").replace(" \n", "\n");
    let current = format!("// Generated from the Rust types by `make bindings`. Do not edit.\n\n{declarations}");

    if std::env::var_os("TAILPROOF_WRITE_BINDINGS").is_some() {
        std::fs::write(FILE, &current).unwrap();
    }
    assert!(std::fs::read_to_string(FILE).unwrap() == current, "bindings.ts is stale: run `make bindings`");
}
