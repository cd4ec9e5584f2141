//! The window. This crate is glue: it holds what is open, passes the page's commands on, and tells the page of changes.
//!
//! The key, the network, the file dialogs and every path stay on this side.

#![cfg_attr(not(debug_assertions), windows_subsystem = "windows")]

mod app;
mod background;
#[cfg(test)]
mod bindings;
mod commands;
mod menu;
mod mirroring;
mod preferences;
mod session;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use tailproof_anchor::ServiceFlags;
use tailproof_ledger::evidence_file::read_trust;
use tauri::{AppHandle, DragDropEvent, Manager, RunEvent, WindowEvent};

use crate::app::App;
use crate::commands::{
    anchors, backups, custody, export, import, keys, mirror, records, review, settings, verify, workspace,
};

/// An audit workstation for aviation records.
#[derive(Parser)]
#[command(name = "tailproof-app", version)]
struct Arguments {
    /// The workspace's folder [default: the one last opened]
    #[arg(long, env = "TAILPROOF_WORKSPACE", value_name = "DIR")]
    workspace: Option<PathBuf>,
    /// Also trust the timestamp roots in this file (repeatable)
    #[arg(long, value_name = "PEM")]
    trust: Vec<PathBuf>,
    #[command(flatten)]
    services: ServiceFlags,
}

impl Arguments {
    /// A start that names other services, as a demonstration does, gets a window of its own.
    fn instance(&self) -> String {
        let mut hasher = DefaultHasher::new();
        let environment = ["TAILPROOF_WORKSPACE", "TAILPROOF_OFFLINE"].map(std::env::var_os);
        (format!("{:?}", self.services), &self.trust, environment).hash(&mut hasher);
        format!("org.tailproof.workstation.i{:x}", hasher.finish())
    }
}

/// Sealing and verifying allocate on one core what they free on another, which the system's allocator does slowly.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    match run(Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("Error: {error}");
            ExitCode::from(2)
        }
    }
}

fn run(arguments: Arguments) -> Result<(), Box<dyn std::error::Error>> {
    if cfg!(target_os = "linux") && ["DISPLAY", "WAYLAND_DISPLAY"].iter().all(|name| std::env::var_os(name).is_none()) {
        return Err(
            "There is no display to open a window on. The `tailproof` command does the same work without one.".into()
        );
    }
    let trust = read_trust(&arguments.trust)?;
    let shell = tauri::Builder::default()
        .plugin(
            tauri_plugin_single_instance::Builder::new()
                .dbus_id(arguments.instance())
                .callback(on_second_start)
                .build(),
        )
        .plugin(tauri_plugin_window_state::Builder::new().build())
        .plugin(tauri_plugin_dialog::init())
        .menu(menu::build)
        .on_menu_event(|handle, event| handle.state::<App>().emit("ordered", menu::order_of(event.id().as_ref())))
        .on_window_event(|window, event| {
            if let WindowEvent::DragDrop(event) = event {
                on_drag(&window.state(), event);
            }
        })
        .invoke_handler(tauri::generate_handler![
            workspace::app_state,
            workspace::keyring_problem,
            workspace::create_workspace,
            workspace::open_workspace,
            workspace::open_recent,
            workspace::forget_recent,
            workspace::set_theme,
            workspace::quit,
            workspace::open_sample,
            workspace::close_workspace,
            workspace::unlock,
            workspace::continue_from_older_copy,
            workspace::allow_anchoring,
            workspace::acknowledge_alert,
            review::fleet,
            review::timeline,
            review::record,
            review::timeline_months,
            review::fleet_months,
            review::search,
            review::mark_reviewed,
            review::alerts,
            backups::backups,
            backups::back_up,
            backups::schedule_backups,
            backups::restore_backup,
            backups::salvage,
            export::archive,
            mirror::mirror,
            mirror::change_mirror,
            mirror::mirror_workspaces,
            mirror::pull_copy,
            mirror::restore_from_mirror,
            workspace::confirm_clock,
            keys::keys,
            keys::change_key,
            keys::back_up_keys,
            keys::restore_keys,
            keys::replace_lost_key,
            keys::print_fingerprint,
            keys::personal,
            keys::change_personal,
            settings::try_service,
            export::save_verify_page,
            anchors::anchors,
            anchors::anchor_now,
            anchors::reanchor,
            anchors::upgrade_now,
            settings::settings,
            settings::save_settings,
            settings::evm_status,
            settings::evm_choose_network,
            settings::evm_create_wallet,
            settings::evm_deploy,
            settings::evm_use_contract,
            review::verify_workspace,
            import::preview_import,
            import::run_import,
            import::import_tables,
            import::save_rejected,
            import::import_history,
            records::add_record,
            records::correct_record,
            records::void_record,
            records::add_aircraft,
            records::rename_aircraft,
            records::source_excerpt,
            records::read_attachment,
            records::save_kept,
            export::preview_export,
            export::run_export,
            export::export_history,
            verify::examine,
            verify::records_inside,
            custody::take_custody,
            custody::pick_kept,
            commands::pick,
            commands::cancel,
        ])
        .build(tauri::generate_context!())?;

    shell.manage(App::new(shell.handle().clone(), arguments.services, trust, arguments.workspace)?);
    shell.handle().set_theme(preferences::Preferences::load().theme.native());
    shell.state::<App>().resume();
    shell.run(|handle, event| {
        if matches!(event, RunEvent::Exit) {
            handle.state::<App>().end_session();
        }
    });
    Ok(())
}

/// Brings this window forward, with the workspace that the other start named.
fn on_second_start(handle: &AppHandle, words: Vec<String>, started_in: String) {
    if let Some(window) = handle.get_webview_window("main") {
        _ = window.unminimize().and_then(|()| window.set_focus());
    }
    let named = Arguments::try_parse_from(words).ok().and_then(|arguments| arguments.workspace);
    let Some((app, folder)) = handle.try_state::<App>().zip(named.map(|folder| Path::new(&started_in).join(folder)))
    else {
        return;
    };
    if app.session().is_ok_and(|session| session.folder == folder) {
        return;
    }
    if let Err(problem) = app.open(&folder, None, None) {
        app.emit("trouble", problem);
    }
}

fn on_drag(app: &App, event: &DragDropEvent) {
    match event {
        DragDropEvent::Enter { .. } => app.emit("dragging", true),
        DragDropEvent::Leave => app.emit("dragging", false),
        DragDropEvent::Drop { paths, .. } => {
            app.emit("dragging", false);
            app.emit("dropped", app.remember_each(paths.clone()));
        }
        _ => {}
    }
}
