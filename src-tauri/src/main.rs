//! The window. This crate is glue: it holds what is open, passes the page's commands on, and tells the page of changes.
//!
//! The key, the network, the file dialogs and every path stay on this side.

#![cfg_attr(not(debug_assertions), windows_subsystem = "windows")]

mod app;
mod background;
#[cfg(test)]
mod bindings;
mod commands;
mod session;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use tailproof_anchor::ServiceFlags;
use tailproof_ledger::evidence_file::read_trust;
use tauri::{DragDropEvent, Manager, RunEvent, WindowEvent};

use crate::app::App;
use crate::commands::{anchors, export, import, records, review, settings, verify, workspace};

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
        .plugin(tauri_plugin_dialog::init())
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
            workspace::open_sample,
            workspace::close_workspace,
            workspace::unlock,
            workspace::continue_from_older_copy,
            workspace::allow_anchoring,
            workspace::acknowledge_alert,
            review::fleet,
            review::timeline,
            review::record,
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
            verify::bundle_records,
            commands::pick,
            commands::cancel,
        ])
        .build(tauri::generate_context!())?;

    shell.manage(App::new(shell.handle().clone(), arguments.services, trust, arguments.workspace)?);
    shell.state::<App>().resume();
    shell.run(|handle, event| {
        if matches!(event, RunEvent::Exit) {
            handle.state::<App>().end_session();
        }
    });
    Ok(())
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
