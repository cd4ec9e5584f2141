//! Where a mirror is, and how to reach it safely.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};
use postgres::config::SslMode;
use rustls::pki_types::CertificateDer;
use rustls::pki_types::pem::PemObject;
use rustls_platform_verifier::BuilderVerifierExt;
use tailproof_ledger::replica::{keep_password, kept_password};
use tailproof_ledger::{Problem, Result};
use tokio_postgres_rustls::MakeRustlsConnect;
use url::Url;
use zeroize::Zeroizing;

const PATIENCE: Duration = Duration::from_secs(30);
const IN_A_QUERY: &AsciiSet = &CONTROLS.add(b'%').add(b'&').add(b'+');

/// It is displayed without its password.
#[derive(Clone)]
pub struct Address {
    url: Url,
    password: Option<Zeroizing<String>>,
    root: Option<PathBuf>,
    is_plain: bool,
}

fn decoded(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

impl Address {
    /// Also if it is mistyped, so that a password in it is never quoted as a file's name.
    pub fn looks_like_one(text: &str) -> bool {
        let text = text.trim().to_lowercase();
        ["postgres:", "postgresql:", "://", "password="].iter().any(|part| text.contains(part))
    }

    pub fn parse(text: &str) -> Result<Self> {
        // The text is not quoted, as it may have a password in it.
        let unusable = |cause: &str| {
            Problem::input(
                format!("The mirror's address cannot be used: {cause}."),
                "Write it like postgresql://USER@HOST/DATABASE, and add ?sslrootcert=FILE for a private certificate.",
            )
        };
        let mut url = Url::parse(text.trim())
            .ok()
            .filter(|url| ["postgres", "postgresql"].contains(&url.scheme()))
            .ok_or_else(|| unusable("it is not a PostgreSQL URL"))?;
        let host = url
            .host_str()
            .filter(|host| !host.is_empty() && !host.contains(['%', ',']))
            .ok_or_else(|| unusable("it must name one host"))?;
        if url.username().is_empty() || url.path().len() < 2 {
            return Err(unusable("it must name a user and a database"));
        }
        let (mut password, mut root, mut is_plain) = (url.password().map(decoded), None, false);
        for (name, value) in url.query_pairs() {
            match (&*name, &*value) {
                ("password", _) => password = Some(value.into_owned()),
                ("sslrootcert", "system") => {}
                ("sslrootcert", path) => {
                    root = Some(std::path::absolute(path).map_err(|_| unusable("sslrootcert names no file"))?)
                }
                ("sslmode", "disable") if crate::is_loopback(host) => is_plain = true,
                ("sslmode", "disable") => return Err(unusable("only this computer may be reached without TLS")),
                // The certificate and its name are always checked.
                ("sslmode", _) => {}
                _ => return Err(unusable(&format!("the option {name:?} is not known"))),
            }
        }
        _ = url.set_password(None);
        let named = root
            .as_ref()
            .map(|root| format!("sslrootcert={}", utf8_percent_encode(&root.to_string_lossy(), IN_A_QUERY)));
        url.set_query(is_plain.then_some("sslmode=disable").or(named.as_deref()));
        Ok(Self { url, password: password.map(Zeroizing::new), root, is_plain })
    }

    /// How the keyring knows its password.
    fn account(&self) -> String {
        let (user, port) = (self.url.username(), self.url.port().unwrap_or(5432));
        format!("postgresql://{user}@{}:{port}{}", self.host(), self.url.path())
    }

    pub(super) fn host(&self) -> &str {
        self.url.host_str().unwrap_or_default()
    }

    pub fn has_password(&self) -> bool {
        self.password.is_some()
    }

    pub fn with_password(self, password: String) -> Self {
        Self { password: Some(password.into()), ..self }
    }

    /// If it has no password: the one in `TAILPROOF_MIRROR_PASSWORD`, or else the one in the keyring.
    pub fn or_known_password(self) -> Self {
        let known = || {
            std::env::var("TAILPROOF_MIRROR_PASSWORD")
                .ok()
                .map(Zeroizing::new)
                .or_else(|| kept_password(&self.account()))
        };
        Self { password: self.password.clone().or_else(known), ..self }
    }

    pub fn keep_password(&self) -> Result<()> {
        self.password.iter().try_for_each(|password| keep_password(&self.account(), password))
    }

    pub(super) fn connect(&self) -> Result<postgres::Client> {
        crate::require_allowed(self.host())?;
        let mut config = postgres::Config::new();
        config
            .host(self.host().trim_matches(['[', ']']))
            .port(self.url.port().unwrap_or(5432))
            .user(&decoded(self.url.username()))
            .dbname(&decoded(&self.url.path()[1..]))
            .application_name("Tailproof")
            .ssl_mode(if self.is_plain { SslMode::Disable } else { SslMode::Require })
            .connect_timeout(PATIENCE)
            .keepalives_idle(PATIENCE)
            .keepalives_interval(PATIENCE / 3)
            .tcp_user_timeout(PATIENCE * 4);
        self.password.iter().for_each(|password| _ = config.password(password.as_bytes()));
        let connected = if self.is_plain { config.connect(postgres::NoTls) } else { config.connect(self.tls()?) };
        connected.map_err(super::failed)
    }

    fn tls(&self) -> Result<MakeRustlsConnect> {
        let unusable = |cause: &dyn std::fmt::Display| {
            let roots =
                self.root.as_ref().map_or("this computer's store".to_owned(), |root| root.display().to_string());
            Problem::input(
                format!("No root certificate could be read from {roots}: {cause}."),
                "Name the server's root, in PEM, with ?sslrootcert=FILE.",
            )
        };
        let builder =
            rustls::ClientConfig::builder_with_provider(Arc::new(rustls::crypto::aws_lc_rs::default_provider()));
        let builder = builder.with_safe_default_protocol_versions().map_err(|error| unusable(&error))?;
        let builder = match &self.root {
            None => builder.with_platform_verifier().map_err(|error| unusable(&error))?,
            Some(path) => {
                let mut roots = rustls::RootCertStore::empty();
                let (usable, _) = roots.add_parsable_certificates(
                    CertificateDer::pem_file_iter(path).map_err(|error| unusable(&error))?.flatten(),
                );
                (usable > 0).then(|| builder.with_root_certificates(roots)).ok_or_else(|| unusable(&"it has none"))?
            }
        };
        Ok(MakeRustlsConnect::new(builder.with_no_client_auth()))
    }
}

impl std::fmt::Display for Address {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.url.fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::Address;

    #[test]
    fn an_address_is_kept_without_its_password_and_reads_back_the_same() {
        let address =
            Address::parse("postgres://jo:p%40ss@db.invalid/fleet?sslmode=require&sslrootcert=/my%20roots/a%26b.pem")
                .unwrap();
        assert_eq!(address.password.as_deref().unwrap(), "p@ss");
        assert_eq!(address.to_string(), "postgres://jo@db.invalid/fleet?sslrootcert=/my%20roots/a%26b.pem");
        assert_eq!(Address::parse(&address.to_string()).unwrap().root, address.root);
    }

    #[test]
    fn no_address_does_without_tls_or_names_a_second_host() {
        for rest in [
            "db.invalid/fleet?sslmode=disable",
            "localhost/fleet?host=db.invalid",
            "localhost,db.invalid/fleet",
            "%2Ftmp/fleet",
        ] {
            let problem = Address::parse(&format!("postgres://jo:secret@{rest}")).err().unwrap();
            assert!(!problem.to_string().contains("secret"), "{rest}");
        }
    }
}
