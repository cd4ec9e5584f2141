//! A user's desk: a private folder, a workspace in it, and a way to run the command.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Once;

use serde_json::Value;
use tailproof_ledger::Workspace;
use tailproof_services::Authority;
use tempfile::TempDir;

pub(crate) const PASSPHRASE: &str = "correct horse battery";

pub(crate) type Files = BTreeMap<String, Vec<u8>>;

pub(crate) struct Desk {
    folder: TempDir,
    pub(crate) env: BTreeMap<&'static str, String>,
}

#[derive(Debug)]
pub(crate) struct Ran {
    pub(crate) code: i32,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl Desk {
    /// With no workspace and no keyring.
    pub(crate) fn empty() -> Self {
        let folder = TempDir::new().unwrap();
        let home = folder.path().to_str().unwrap();
        let env = [
            ("HOME", home.to_owned()),
            ("DBUS_SESSION_BUS_ADDRESS", format!("unix:path={home}/no-bus")),
            ("TAILPROOF_MIRROR_PASSWORD", tailproof_services::PASSWORD.to_owned()),
            ("TAILPROOF_OFFLINE", "1".to_owned()),
            ("TAILPROOF_PASSPHRASE", PASSPHRASE.to_owned()),
            ("TAILPROOF_WORKSPACE", "workspace".to_owned()),
        ];
        Self { env: env.into(), folder }
    }

    pub(crate) fn new() -> Self {
        let desk = Self::empty();
        desk.json(0, &["init", "--operator", "Example Air", "--key-store", "file"]);
        desk
    }

    /// Another desk, with a copy of a workspace.
    pub(crate) fn copy_of(workspace: &Path) -> Self {
        let desk = Self::empty();
        copy_folder(workspace, &desk.path("workspace"));
        desk
    }

    /// Another desk, with a copy of all that is on this one.
    pub(crate) fn twin(&self) -> Self {
        let desk = Self::empty();
        copy_folder(self.folder.path(), desk.folder.path());
        desk
    }

    /// From now on, the command's clock is this many seconds ahead.
    pub(crate) fn shift_clock(&mut self, seconds: i64) {
        self.env.extend([("LD_PRELOAD", mishaps().to_owned()), ("CLOCK_SHIFT", seconds.to_string())]);
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub(crate) fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tailproof"));
        command.args(arguments).current_dir(&self.folder).env_clear().envs(&self.env).stdin(Stdio::null());
        command
    }

    pub(crate) fn run(&self, arguments: &[&str]) -> Ran {
        let output = self.command(arguments).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let ran = Ran { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) };
        assert!(ran.code <= 3 && !ran.err.contains("panicked"), "{arguments:?}: {ran:#?}");
        ran
    }

    /// Runs with `--json`, and requires this exit status.
    #[track_caller]
    pub(crate) fn json(&self, code: i32, arguments: &[&str]) -> Value {
        let ran = self.run(&[arguments, &["--json"]].concat());
        assert_eq!(ran.code, code, "{arguments:?}\n{}\n{}", ran.out, ran.err);
        serde_json::from_str(&ran.out).unwrap()
    }

    /// Requires exit status 2, and a message with all these words and a remedy. Gives the error's code.
    #[track_caller]
    pub(crate) fn refuses(&self, arguments: &[&str], words: &[&str]) -> Value {
        let error = self.json(2, arguments)["error"].take();
        let said = format!("{} {}", error["message"].as_str().unwrap(), error["remedy"].as_str().unwrap());
        assert!(
            error["remedy"] != "" && words.iter().all(|word| said.contains(word)),
            "{words:?} are not all in: {said}"
        );
        error["code"].clone()
    }

    #[track_caller]
    pub(crate) fn import(&self, record_type: &str, csv: &str) -> Value {
        self.write("records.csv", csv);
        self.json(0, &["import", "records.csv", "--type", record_type])
    }

    /// Imports a file under this name as work orders, and requires this exit status.
    #[track_caller]
    pub(crate) fn import_as(&self, code: i32, name: &str, contents: impl AsRef<[u8]>, flags: &[&str]) -> Value {
        self.write(name, contents);
        let record_type: &[_] = if flags.contains(&"--type") { &[] } else { &["--type", "work_order"] };
        self.json(code, &[&["import", name], record_type, flags].concat())
    }

    /// Each chain's name and number of records.
    pub(crate) fn chains(&self) -> Vec<String> {
        self.workspace()
            .status()
            .unwrap()
            .chains
            .iter()
            .map(|chain| format!("{} {}", chain.name, chain.records))
            .collect()
    }

    /// As [`Desk::json`], trusting an authority.
    #[track_caller]
    pub(crate) fn trusting(&self, authority: &Authority, code: i32, arguments: &[&str]) -> Value {
        self.json(code, &[arguments, &["--trust", authority.root.to_str().unwrap()]].concat())
    }

    #[track_caller]
    pub(crate) fn anchor(&self, authority: &Authority, code: i32) -> Value {
        self.trusting(authority, code, &["anchor", "--tsa", &authority.url])
    }

    pub(crate) fn workspace(&self) -> Workspace {
        Workspace::open(&self.path("workspace")).unwrap()
    }

    pub(crate) fn db(&self) -> rusqlite::Connection {
        rusqlite::Connection::open(self.path("workspace/tailproof.db")).unwrap()
    }

    /// The database as an intruder has it.
    pub(crate) fn unguarded_db(&self) -> rusqlite::Connection {
        let db = self.db();
        let drops =
            "SELECT coalesce(group_concat('DROP TRIGGER ' || name, ';'), '') FROM sqlite_schema WHERE type = 'trigger'";
        db.execute_batch(&db.query_row(drops, [], |row| row.get::<_, String>(0)).unwrap()).unwrap();
        db.execute_batch("PRAGMA foreign_keys = OFF").unwrap();
        db
    }

    pub(crate) fn count(&self, table: &str) -> u64 {
        self.db().query_row(&format!("SELECT count(*) FROM {table}"), [], |row| row.get(0)).unwrap()
    }

    pub(crate) fn unzip(&self, name: &str) -> Files {
        let mut archive = zip::ZipArchive::new(File::open(self.path(name)).unwrap()).unwrap();
        let read = |place| {
            let (mut file, mut bytes) = (archive.by_index(place).unwrap(), Vec::new());
            file.read_to_end(&mut bytes).unwrap();
            (file.name().unwrap().into_owned(), bytes)
        };
        (0..zip::ZipArchive::new(File::open(self.path(name)).unwrap()).unwrap().len()).map(read).collect()
    }

    pub(crate) fn zip(&self, name: &str, files: &Files) {
        let mut zip = zip::ZipWriter::new(File::create(self.path(name)).unwrap());
        for (name, bytes) in files {
            zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
            zip.write_all(bytes).unwrap();
        }
        zip.finish().unwrap();
    }

    pub(crate) fn unpack(&self, folder: &str, files: &Files) {
        files.iter().for_each(|(name, bytes)| self.write(&format!("{folder}/{name}"), bytes));
    }
}

pub(crate) fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../..").join(path)
}

/// A program of `tests/python.txt`, which `make test` installs.
pub(crate) fn python(program: &str) -> Command {
    let mut command = Command::new(
        Path::new(env!("CARGO_BIN_EXE_tailproof")).ancestors().nth(2).unwrap().join("python/bin").join(program),
    );
    command.env_clear();
    command
}

/// The library that is built from `mishaps.c`.
pub(crate) fn mishaps() -> &'static str {
    const OUT: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/mishaps.so");
    static BUILT: Once = Once::new();
    let flags = ["-shared", "-fPIC", "-Wall", "-Wextra", "-Werror", "-o", OUT];
    BUILT.call_once(|| {
        assert!(Command::new("cc").args(flags).arg(project("tests/services/mishaps.c")).status().unwrap().success())
    });
    OUT
}

pub(crate) fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for file in fs::read_dir(from).unwrap().map(Result::unwrap) {
        match file.path().is_dir() {
            true => copy_folder(&file.path(), &to.join(file.file_name())),
            false => fs::write(to.join(file.file_name()), fs::read(file.path()).unwrap()).unwrap(),
        }
    }
}

/// An import's rows, and how many were added, were duplicates and were corrections.
pub(crate) fn counts(summary: &Value) -> [u64; 4] {
    ["rows", "added", "duplicates", "corrections"].map(|member| summary[member].as_u64().unwrap())
}

/// One member of each item of a list.
pub(crate) fn each(list: &Value, member: &str) -> Value {
    list.as_array().unwrap().iter().map(|item| item[member].clone()).collect()
}

#[track_caller]
pub(crate) fn warns(summary: &Value, words: &str) {
    let is_said =
        summary["warnings"].as_array().unwrap().iter().any(|warning| warning.as_str().unwrap().contains(words));
    assert!(is_said, "{words:?} is not in {}", summary["warnings"]);
}

/// The lines of a bundle's `records.jsonl`.
pub(crate) fn lines(files: &Files) -> Vec<Value> {
    serde_json::Deserializer::from_slice(&files["records.jsonl"]).into_iter().map(Result::unwrap).collect()
}

/// What a report says of one check.
pub(crate) fn outcome<'a>(report: &'a Value, check: &str) -> &'a Value {
    &report["checks"].as_array().unwrap().iter().find(|row| row["check"] == check).unwrap()["outcome"]
}

/// Runs the `openssl` commands of an unpacked bundle's README.txt as a reader would, and says whether all passed.
pub(crate) fn follow_readme(folder: &Path, root: &Path) -> bool {
    let readme = fs::read_to_string(folder.join("README.txt")).unwrap();
    let commands: Vec<_> = readme.lines().map(str::trim).filter(|line| line.starts_with("openssl ")).collect();
    let passes = |command: &&str| {
        let command = command.replace("ROOT.pem", root.to_str().unwrap());
        let output = Command::new("sh").args(["-c", &command]).current_dir(folder).output().unwrap();
        output.status.success() && output.stdout.ends_with(b"Verification: OK\n")
    };
    !commands.is_empty() && commands.iter().all(passes)
}
