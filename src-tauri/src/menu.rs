//! The native menus. The page carries out each item, and lists and matches the same shortcuts.

use serde::Serialize;
use tauri::menu::{Menu, MenuItem, Submenu, SubmenuBuilder};
use tauri::{AppHandle, Wry};
use ts_rs::TS;

#[derive(Clone, Copy, PartialEq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Order {
    Open,
    Close,
    Import,
    Export,
    Verify,
    Quit,
    Search,
    Back,
    Fleet,
    Anchors,
    Activity,
    Settings,
    Timestamp,
    Shortcuts,
}

#[derive(Clone, Copy, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Shortcut {
    order: Order,
    label: &'static str,
    keys: &'static str,
    needs_workspace: bool,
    #[serde(skip)]
    menu: &'static str,
}

const fn item(
    menu: &'static str,
    order: Order,
    label: &'static str,
    keys: &'static str,
    needs_workspace: bool,
) -> Shortcut {
    Shortcut { order, label, keys, needs_workspace, menu }
}

pub(crate) const SHORTCUTS: [Shortcut; 14] = [
    item("&File", Order::Open, "Open a workspace…", "Ctrl+O", false),
    item("&File", Order::Close, "Close the workspace", "Ctrl+W", true),
    item("&File", Order::Import, "Import", "Ctrl+I", true),
    item("&File", Order::Export, "Export", "Ctrl+E", true),
    item("&File", Order::Verify, "Verify", "Ctrl+Shift+E", false),
    item("&File", Order::Timestamp, "Timestamp now", "Ctrl+T", true),
    item("&File", Order::Quit, "Quit", "Ctrl+Q", false),
    item("&Go", Order::Search, "Search", "Ctrl+K", true),
    item("&Go", Order::Back, "Back", "Ctrl+[", true),
    item("&Go", Order::Fleet, "Fleet", "Ctrl+1", true),
    item("&Go", Order::Anchors, "Anchors", "Ctrl+2", true),
    item("&Go", Order::Activity, "Activity", "Ctrl+3", true),
    item("&Go", Order::Settings, "Settings", "Ctrl+,", true),
    item("&Help", Order::Shortcuts, "Keyboard shortcuts", "F1", false),
];

pub(crate) fn build(handle: &AppHandle) -> tauri::Result<Menu<Wry>> {
    let listed = |name| {
        let menu = Submenu::with_id(handle, name, name, true)?;
        for Shortcut { label, keys, .. } in SHORTCUTS.iter().filter(|shortcut| shortcut.menu == name) {
            menu.append(&MenuItem::with_id(handle, *label, label, true, Some(keys.replace("Ctrl", "CmdOrCtrl")))?)?;
        }
        Ok::<_, tauri::Error>(menu)
    };
    // On macOS, the clipboard's keys work only if a menu has them.
    let edit = SubmenuBuilder::new(handle, "&Edit").cut().copy().paste().select_all().build()?;
    Menu::with_items(handle, &[&listed("&File")?, &edit, &listed("&Go")?, &listed("&Help")?])
}

pub(crate) fn order_of(id: &str) -> Option<Order> {
    SHORTCUTS.iter().find(|shortcut| shortcut.label == id).map(|shortcut| shortcut.order)
}

/// Greys out what needs a workspace while none is open.
pub(crate) fn follow(handle: &AppHandle, has_workspace: bool) {
    let find = |shortcut: &Shortcut| handle.menu()?.get(shortcut.menu)?.as_submenu()?.get(shortcut.label);
    for item in SHORTCUTS.iter().filter(|shortcut| shortcut.needs_workspace).filter_map(find) {
        _ = item.as_menuitem().map(|item| item.set_enabled(has_workspace));
    }
}
