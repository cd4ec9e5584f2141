//! Throwaway keys and certificates, made by the `openssl` command.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

pub const EC_KEY: &str = "ec -pkeyopt ec_paramgen_curve:P-256";
pub const RSA_KEY: &str = "rsa:2048";
pub const CA: &str = "basicConstraints=critical,CA:TRUE\nkeyUsage=critical,keyCertSign";
pub const STAMPER: &str = "keyUsage=critical,digitalSignature\nextendedKeyUsage=critical,timeStamping";

/// A folder in which `NAME.key` and `NAME.pem` are made. It starts with `root`.
pub struct Pki(TempDir);

impl Default for Pki {
    fn default() -> Self {
        let pki = Self(TempDir::new().unwrap());
        pki.issue("root", "root", EC_KEY, CA, "");
        pki
    }
}

impl Pki {
    pub fn path(&self, file: &str) -> PathBuf {
        self.0.path().join(file)
    }

    pub fn read(&self, file: &str) -> Vec<u8> {
        fs::read(self.path(file)).unwrap()
    }

    pub fn write(&self, file: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(file), contents).unwrap();
    }

    /// Runs `openssl` in the folder, and gives its standard output. The arguments are split at spaces.
    pub fn openssl(&self, arguments: &str) -> Vec<u8> {
        let output = Command::new("openssl").args(arguments.split_whitespace()).current_dir(&self.0).output().unwrap();
        assert!(output.status.success(), "openssl {arguments}: {}", String::from_utf8_lossy(&output.stderr));
        output.stdout
    }

    /// Makes a key, and a certificate for it that is valid for 30 days from now. `more` goes to `openssl x509`.
    pub fn issue(&self, name: &str, issuer: &str, key: &str, extensions: &str, more: &str) {
        self.openssl(&format!(
            "req -new -newkey {key} -nodes -keyout {name}.key -out {name}.csr -subj /CN=Test-{name}"
        ));
        self.write("extensions", format!("{extensions}\nsubjectKeyIdentifier=hash"));
        let signer = if name == issuer {
            format!("-signkey {name}.key")
        } else {
            format!("-CA {issuer}.pem -CAkey {issuer}.key")
        };
        self.openssl(&format!("x509 -req -in {name}.csr {signer} -days 30 -extfile extensions -out {name}.pem {more}"));
    }
}
