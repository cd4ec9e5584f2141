//! A folder or a bucket. Files are put and got; nothing here can list, replace or delete one.

use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;
use std::time::Duration;

use futures_util::StreamExt;
use object_store::aws::{AmazonS3Builder, Checksum};
use object_store::client::{HttpClient, HttpConnector};
use object_store::local::LocalFileSystem;
use object_store::{ClientOptions, ObjectStore, ObjectStoreExt, RetryConfig};
use tailproof_ledger::{Problem, ProblemCode, Result, Watch, step};
use tokio::runtime::Runtime;
use url::Url;

/// S3 takes up to 10,000 parts, of at least 5 MiB.
const PART_BYTES: u64 = 8 << 20;
const MOST_PARTS: u64 = 10_000;

pub struct Store {
    name: String,
    prefix: object_store::path::Path,
    store: Box<dyn ObjectStore>,
    runtime: Runtime,
}

#[derive(Debug)]
struct Given(reqwest::Client);

impl HttpConnector for Given {
    fn connect(&self, _: &ClientOptions) -> object_store::Result<HttpClient> {
        Ok(HttpClient::new(self.0.clone()))
    }
}

impl Store {
    /// The folder must exist, so that a disk that is not mounted is noticed.
    pub fn folder(folder: &Path) -> Result<Self> {
        let whole = folder.canonicalize().map_err(|error| Problem::io("find", folder, &error))?;
        let store = LocalFileSystem::new_with_prefix(&whole).ok().filter(|_| whole.is_dir());
        let store = store
            .ok_or_else(|| Problem::input(format!("{} cannot hold an archive.", folder.display()), "Name a folder."))?;
        Self::new(whole.display().to_string(), "", Box::new(store.with_fsync(true)))
    }

    /// `address` is `s3://BUCKET/PREFIX`. The keys come from the usual variables and nowhere else, so no metadata
    /// service is ever asked.
    pub fn bucket(address: &str, endpoint: Option<&str>) -> Result<Self> {
        let variable = |name: &str| std::env::var(name).ok().filter(|value| !value.is_empty());
        let unusable = |cause: &str, remedy| Problem::input(format!("{address} cannot be used: {cause}."), remedy);
        let place = address.strip_prefix("s3://").unwrap_or_default().trim_end_matches('/');
        let (bucket, prefix) = place.split_once('/').unwrap_or((place, ""));
        if bucket.is_empty() || !bucket.bytes().all(|byte| byte.is_ascii_alphanumeric() || b".-_".contains(&byte)) {
            return Err(unusable("it names no bucket", "Write it like s3://BUCKET/PREFIX."));
        }
        let (key, secret) = variable("AWS_ACCESS_KEY_ID")
            .zip(variable("AWS_SECRET_ACCESS_KEY"))
            .ok_or_else(|| unusable("there is no access key", "Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY."))?;
        let region = variable("AWS_REGION").or(variable("AWS_DEFAULT_REGION")).unwrap_or("us-east-1".to_owned());
        let endpoint = endpoint
            .map(str::to_owned)
            .or(variable("AWS_ENDPOINT_URL"))
            .unwrap_or(format!("https://s3.{region}.amazonaws.com"));
        let is_safe = |url: &Url| {
            url.username().is_empty()
                && url.password().is_none()
                && (url.scheme() == "https"
                    || (url.scheme() == "http" && url.host_str().is_some_and(crate::is_loopback)))
        };
        let url = Url::parse(&endpoint).ok().filter(is_safe).ok_or_else(|| {
            unusable(
                "its endpoint must be an HTTPS address with no user or password",
                "Only this computer may be reached by plain HTTP.",
            )
        })?;
        let host = url.host_str().unwrap_or_default();
        crate::require_allowed(host)?;

        // A redirect could lead to a host that the user never named.
        let mut client = reqwest::Client::builder()
            .redirect(reqwest::redirect::Policy::none())
            .connect_timeout(Duration::from_secs(30))
            .read_timeout(Duration::from_secs(600));
        client = if crate::is_loopback(host) { client.no_proxy() } else { client };
        client = if url.scheme() == "http" { client.tls_certs_only([]) } else { client };
        let client = client
            .build()
            .map_err(|error| unusable(&crate::root_cause(&error), "Check this computer's certificate store."))?;
        let mut builder = AmazonS3Builder::new()
            .with_bucket_name(bucket)
            .with_region(region)
            .with_endpoint(endpoint.trim_end_matches('/'))
            .with_access_key_id(key)
            .with_secret_access_key(secret)
            // A bucket with object lock takes nothing without a checksum.
            .with_checksum_algorithm(Checksum::SHA256)
            .with_retry(RetryConfig { max_retries: 3, ..RetryConfig::default() })
            .with_http_connector(Given(client));
        if let Some(token) = variable("AWS_SESSION_TOKEN") {
            builder = builder.with_token(token);
        }
        let store = builder
            .build()
            .map_err(|error| unusable(&crate::root_cause(&error), "Check the bucket and the region."))?;
        Self::new(format!("s3://{place} at {}", url.authority()), prefix, Box::new(store))
    }

    fn new(name: String, prefix: &str, store: Box<dyn ObjectStore>) -> Result<Self> {
        Ok(Self {
            name,
            prefix: prefix.into(),
            store,
            runtime: crate::runtime(&mut tokio::runtime::Builder::new_current_thread())?,
        })
    }

    /// As the activity chain knows it.
    pub fn name(&self) -> &str {
        &self.name
    }

    fn failed(&self, error: &object_store::Error) -> Problem {
        let cause = crate::root_cause(error);
        // S3 answers in XML, of which the message is the part for people.
        let said = cause.split_once("<Message>").and_then(|(_, rest)| rest.split('<').next()).unwrap_or(&cause);
        let message = format!("The archive in {} could not be used: {}.", self.name, said.trim_end_matches('.'));
        Problem::new(
            ProblemCode::Remote,
            message,
            "Check the store and its keys, and run this again. The periods that were finished are kept.",
        )
    }

    fn place_of(&self, name: &str) -> object_store::path::Path {
        self.prefix.parts().chain(name.split('/').map(Into::into)).collect()
    }

    /// The file appears whole or not at all.
    pub(super) fn put(&self, name: &str, from: &Path, size: u64, watch: &dyn Watch) -> Result<()> {
        let unreadable = |error| Problem::io("read", from, &error);
        let (file, part_bytes) = (File::open(from).map_err(unreadable)?, PART_BYTES.max(size.div_ceil(MOST_PARTS)));
        self.runtime.block_on(async {
            let mut upload =
                self.store.put_multipart(&self.place_of(name)).await.map_err(|error| self.failed(&error))?;
            let sent = async {
                for done in (0..size).step_by(part_bytes as usize) {
                    step(watch, "Archiving", done, size)?;
                    let mut part = Vec::new();
                    (&file).take(part_bytes).read_to_end(&mut part).map_err(unreadable)?;
                    upload.put_part(part.into()).await.map_err(|error| self.failed(&error))?;
                }
                upload.complete().await.map(drop).map_err(|error| self.failed(&error))
            }
            .await;
            if sent.is_err() {
                _ = upload.abort().await;
            }
            sent
        })
    }

    /// It stops once it has more than `size`, which is enough to show that the file is another.
    pub(super) fn get(&self, name: &str, to: &Path, size: u64, watch: &dyn Watch) -> Result<()> {
        let unwritable = |error| Problem::io("write", to, &error);
        let (mut file, mut done) = (File::create_new(to).map_err(unwritable)?, 0);
        self.runtime.block_on(async {
            let mut parts =
                self.store.get(&self.place_of(name)).await.map_err(|error| self.failed(&error))?.into_stream();
            while let Some(part) = parts.next().await.filter(|_| done <= size) {
                let part = part.map_err(|error| self.failed(&error))?;
                file.write_all(&part).map_err(unwritable)?;
                done += part.len() as u64;
                step(watch, "Reading back", done, size)?;
            }
            Ok(())
        })
    }
}
