//! The verification API: proofs, and never bodies. `docs/api.md` is its manual, and `openapi.json` its description.

mod answers;
mod origin;
mod refusal;
mod routes;

use std::net::{SocketAddr, TcpListener};
use std::num::NonZeroU32;
use std::sync::Arc;
use std::time::Duration;

use axum::Extension;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tailproof_ledger::{Problem, Result};
use tokio::sync::Semaphore;

pub use self::origin::Origin;
use self::origin::Pool;

const MOST_CONNECTIONS: usize = 512;
/// Each has a connection to the workspace or the mirror.
const WORKERS: usize = 4;
/// The least that hyper allows.
const MOST_HEADER_BYTES: usize = 8192;
const HEADER_PATIENCE: Duration = Duration::from_secs(10);
/// After this a connection takes no more requests, and a while later it is cut, so that a slow reader cannot keep it.
const CONNECTION_LIFE: Duration = Duration::from_secs(60);

pub struct Server {
    listener: TcpListener,
    address: SocketAddr,
    pool: Pool,
    rate: NonZeroU32,
}

impl Server {
    /// `rate` is the requests that one address may make in a second.
    pub fn bind(origin: Origin, address: SocketAddr, rate: NonZeroU32) -> Result<Self> {
        crate::require_allowed(&address.ip().to_string())?;
        let bind = || {
            TcpListener::bind(address)
                .and_then(|listener| Ok((listener.set_nonblocking(true)?, listener.local_addr()?, listener)))
        };
        let ((), address, listener) = bind().map_err(|error| {
            Problem::input(format!("Could not listen on {address}: {error}."), "Choose another address or port.")
        })?;
        Ok(Self { listener, address, pool: Pool::open(origin)?, rate })
    }

    pub fn address(&self) -> SocketAddr {
        self.address
    }

    /// Serves until the process is stopped.
    pub fn run(self) -> Result<()> {
        let Self { listener, address, pool, rate } = self;
        let runtime = crate::runtime(tokio::runtime::Builder::new_multi_thread().max_blocking_threads(WORKERS))?;
        runtime.block_on(async {
            let listener = tokio::net::TcpListener::from_std(listener)
                .map_err(|error| Problem::io("listen on", address.to_string().as_ref(), &error))?;
            let (router, places) = (routes::router(pool, rate), Arc::new(Semaphore::new(MOST_CONNECTIONS)));
            while let Ok(place) = places.clone().acquire_owned().await {
                let Ok((stream, peer)) = listener.accept().await else {
                    tokio::time::sleep(Duration::from_millis(100)).await;
                    continue;
                };
                _ = stream.set_nodelay(true);
                let service = TowerToHyperService::new(router.clone().layer(Extension(peer)));
                tokio::spawn(async move {
                    let mut http = http1::Builder::new();
                    http.timer(TokioTimer::new()).header_read_timeout(HEADER_PATIENCE).max_buf_size(MOST_HEADER_BYTES);
                    let mut connection = std::pin::pin!(http.serve_connection(TokioIo::new(stream), service));
                    if tokio::time::timeout(CONNECTION_LIFE, connection.as_mut()).await.is_err() {
                        connection.as_mut().graceful_shutdown();
                        _ = tokio::time::timeout(CONNECTION_LIFE, connection).await;
                    }
                    drop(place);
                });
            }
            Ok(())
        })
    }
}
