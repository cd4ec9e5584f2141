//! A real GNOME Keyring on a session bus of its own, so that no test touches the developer's.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use tempfile::TempDir;

/// A bus that starts no services by itself.
const BUS: &str = r#"<busconfig><type>session</type><listen>unix:dir=HOME</listen>
    <policy context="default"><allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/></policy></busconfig>"#;

/// Stops when dropped.
pub struct Keyring {
    /// For `DBUS_SESSION_BUS_ADDRESS`.
    pub bus: String,
    home: TempDir,
    daemons: Vec<Child>,
}

impl Keyring {
    pub fn start() -> Self {
        let home = TempDir::new().unwrap();
        let config = home.path().join("bus.conf");
        std::fs::write(&config, BUS.replace("HOME", home.path().to_str().unwrap())).unwrap();
        let mut this = Self { bus: String::new(), home, daemons: Vec::new() };

        let bus =
            this.command("dbus-daemon").args(["--nofork", "--print-address", "--config-file"]).arg(config).spawn();
        this.daemons.push(bus.unwrap());
        this.bus = BufReader::new(this.daemons[0].stdout.as_mut().unwrap()).lines().next().unwrap().unwrap();

        let keyring =
            this.command("gnome-keyring-daemon").args(["--foreground", "--unlock", "--components=secrets"]).spawn();
        this.daemons.push(keyring.unwrap());
        this.daemons[1].stdin.take().unwrap().write_all(b"login password").unwrap();
        let is_ready = || this.call("ReadAlias", "string:default").contains("/collection/login");
        assert!(
            (0..600).inspect(|_| std::thread::sleep(Duration::from_millis(50))).any(|_| is_ready()),
            "the keyring did not start"
        );
        this
    }

    pub fn home(&self) -> &Path {
        self.home.path()
    }

    /// There is no prompter on this bus, so it stays locked.
    pub fn lock(&self) {
        assert!(self.call("Lock", "array:objpath:/org/freedesktop/secrets/collection/login").contains("login"));
    }

    fn call(&self, method: &str, argument: &str) -> String {
        let method = format!("org.freedesktop.Secret.Service.{method}");
        let arguments =
            ["--print-reply", "--dest=org.freedesktop.secrets", "/org/freedesktop/secrets", &method, argument];
        String::from_utf8(self.command("dbus-send").args(arguments).output().unwrap().stdout).unwrap()
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.env_clear().env("PATH", std::env::var_os("PATH").unwrap()).env("DBUS_SESSION_BUS_ADDRESS", &self.bus);
        command.env("HOME", self.home()).env("XDG_RUNTIME_DIR", self.home());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        command
    }
}

impl Drop for Keyring {
    fn drop(&mut self) {
        for daemon in self.daemons.iter_mut().rev() {
            _ = daemon.kill().and_then(|()| daemon.wait());
        }
    }
}
