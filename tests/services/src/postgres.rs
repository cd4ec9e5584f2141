//! A real PostgreSQL server of its own, which takes only TLS and passwords.

use std::fs;
use std::net::TcpListener;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

use crate::{EC_KEY, Pki};

/// Every role's password.
pub const PASSWORD: &str = "p@ss word";

/// Stops when dropped.
pub struct Postgres {
    pub port: u16,
    pub pki: Pki,
    home: TempDir,
    /// The server will not run as root.
    user: Option<u32>,
}

/// Debian keeps the server's programs off the path.
fn program(name: &str) -> PathBuf {
    let installed = fs::read_dir("/usr/lib/postgresql")
        .into_iter()
        .flatten()
        .map(|version| version.unwrap().path().join("bin").join(name));
    installed.filter(|path| path.exists()).max().unwrap_or(name.into())
}

impl Postgres {
    /// With an empty database, `fleet`, and its owner, `admin`.
    pub fn start() -> Self {
        let (home, pki) = (TempDir::new().unwrap(), Pki::default());
        let postgres =
            || String::from_utf8(Command::new("id").args(["-u", "postgres"]).output().unwrap().stdout).unwrap();
        let user = (home.path().metadata().unwrap().uid() == 0).then(|| postgres().trim().parse().unwrap());
        let mut this = Self { port: 0, pki, home, user };
        chown(this.home.path(), user, None).unwrap();
        this.pki.issue("server", "root", EC_KEY, "subjectAltName=IP:127.0.0.1", "");
        this.write("password", PASSWORD);
        assert!(this.run(
            "initdb",
            &[
                "data",
                "--no-sync",
                "--auth=reject",
                "--username=admin",
                "--pwfile=password",
                "--encoding=UTF8",
                "--no-locale"
            ]
        ));
        this.write("data/server.crt", this.pki.read("server.pem"));
        this.write("data/server.key", this.pki.read("server.key"));
        this.write("data/pg_hba.conf", "hostssl all all 127.0.0.1/32 scram-sha-256\n");
        // Another program can take the port between the look and the start.
        let is_started = (0..5).any(|_| {
            this.port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
            this.write(
                "data/postgresql.auto.conf",
                format!(
                    "port = {}\nlisten_addresses = '127.0.0.1'\nunix_socket_directories = ''\nssl = on\n",
                    this.port
                ),
            );
            this.run("pg_ctl", &["start", "--wait", "--pgdata=data", "--log=log"])
        });
        assert!(is_started, "PostgreSQL is installed by `make test`");
        this.psql("admin", "postgres", "CREATE DATABASE fleet").unwrap();
        this
    }

    fn write(&self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) {
        let path = self.home.path().join(name);
        fs::write(&path, contents)
            .and_then(|()| fs::set_permissions(&path, fs::Permissions::from_mode(0o600)))
            .unwrap();
        chown(path, self.user, None).unwrap();
    }

    fn run(&self, name: &str, arguments: &[&str]) -> bool {
        let mut command = Command::new(program(name));
        command.args(arguments).current_dir(&self.home).stdin(Stdio::null()).stdout(Stdio::null());
        self.user.into_iter().for_each(|user| _ = command.uid(user));
        command.status().is_ok_and(|status| status.success())
    }

    fn psql(&self, role: &str, database: &str, sql: &str) -> Result<String, String> {
        let output = Command::new(program("psql"))
            .args(["-XqtA", "--host=127.0.0.1", "--port", &self.port.to_string(), "--command", sql, database, role])
            .env("PGPASSWORD", PASSWORD)
            .output()
            .unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).trim().to_owned();
        if output.status.success() { Ok(text(&output.stdout)) } else { Err(text(&output.stderr)) }
    }

    pub fn sql(&self, role: &str, sql: &str) -> Result<String, String> {
        self.psql(role, "fleet", sql)
    }

    /// It has no password in it.
    pub fn url(&self, role: &str) -> String {
        format!("postgresql://{role}@127.0.0.1:{}/fleet?sslrootcert={}", self.port, self.pki.path("root.pem").display())
    }

    /// Gives its address.
    pub fn add_role(&self, role: &str, member_of: &str) -> String {
        self.sql("admin", &format!("CREATE ROLE {role} LOGIN PASSWORD '{PASSWORD}' IN ROLE {member_of}")).unwrap();
        self.url(role)
    }
}

impl Drop for Postgres {
    fn drop(&mut self) {
        self.run("pg_ctl", &["stop", "--pgdata=data", "--mode=immediate"]);
    }
}
