//! Reads requests, and holds them to their limits.

use std::net::{IpAddr, SocketAddr};
use std::num::NonZeroU32;
use std::sync::Arc;
use std::time::Duration;

use axum::extract::rejection::{PathRejection, QueryRejection};
use axum::extract::{Path, Query, Request, State};
use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE, X_CONTENT_TYPE_OPTIONS};
use axum::http::{HeaderValue, StatusCode};
use axum::middleware::{self, Next};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use axum::{Extension, Json, Router};
use governor::{DefaultKeyedRateLimiter, Quota, RateLimiter};
use serde::Deserialize;
use serde_json::Value;
use tailproof_ledger::replica::BEYOND;
use tailproof_proof::WorkspaceId;

use super::answers;
use super::origin::Pool;
use super::refusal::Refusal;

const MOST_ANCHORS: u32 = 100;
const MOST_HASHES: u32 = 1000;
const MOST_ADDRESS_BYTES: usize = 1024;
const PATIENCE: Duration = Duration::from_secs(30);

type Limiter = Arc<DefaultKeyedRateLimiter<IpAddr>>;
type Asked = Result<Query<Parameters>, QueryRejection>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Parameters {
    workspace: Option<String>,
    hash: Option<String>,
    after: Option<u64>,
    from: Option<u64>,
    limit: Option<u32>,
    evidence: Option<bool>,
}

impl Parameters {
    fn of(asked: Asked) -> Result<(Self, Option<WorkspaceId>), Refusal> {
        let Query(own) = asked.map_err(|rejection| Refusal::bad(format!("{}.", rejection.body_text())))?;
        let id = own.workspace.as_deref().map(WorkspaceId::of_named_key).transpose();
        Ok((own, id.map_err(|_| Refusal::bad("workspace must be a fingerprint of 32 hex digits."))?))
    }

    fn limit(&self, most: u32) -> Result<u32, Refusal> {
        Some(self.limit.unwrap_or(most))
            .filter(|limit| (1..=most).contains(limit))
            .ok_or_else(|| Refusal::bad(format!("limit must be from 1 to {most}.")))
    }

    fn with_evidence(&self) -> bool {
        self.evidence != Some(false)
    }
}

/// Call this inside the runtime.
pub(super) fn router(pool: Pool, rate: NonZeroU32) -> Router {
    let limiter: Limiter = Arc::new(RateLimiter::keyed(Quota::per_second(rate)));
    let tidied = limiter.clone();
    tokio::spawn(async move {
        loop {
            tokio::time::sleep(PATIENCE).await;
            tidied.retain_recent();
        }
    });
    Router::new()
        .route("/api/provenance/anchors", get(anchors))
        .route("/api/provenance/anchor/{size}", get(anchor))
        .route("/api/provenance/record", get(record))
        .route(
            "/api/provenance/openapi.json",
            get(([(CONTENT_TYPE, "application/json")], include_str!("openapi.json"))),
        )
        .fallback(async || Refusal::not_found("no_route", "The routes are listed in /api/provenance/openapi.json."))
        .method_not_allowed_fallback(async || {
            Refusal::new(StatusCode::METHOD_NOT_ALLOWED, "read_only", "Only GET and HEAD are answered.")
        })
        .layer(middleware::from_fn_with_state(limiter, guard))
        .with_state(Arc::new(pool))
}

async fn guard(
    State(limiter): State<Limiter>,
    Extension(peer): Extension<SocketAddr>,
    request: Request,
    next: Next,
) -> Response {
    let mut response = if limiter.check_key(&peer.ip()).is_err() {
        Refusal::new(StatusCode::TOO_MANY_REQUESTS, "too_many_requests", "Wait a second, and try again.")
            .into_response()
    } else if request.uri().path_and_query().is_some_and(|address| address.as_str().len() > MOST_ADDRESS_BYTES) {
        Refusal::new(StatusCode::URI_TOO_LONG, "too_long", format!("An address may have {MOST_ADDRESS_BYTES} bytes."))
            .into_response()
    } else {
        tokio::time::timeout(PATIENCE, next.run(request))
            .await
            .unwrap_or_else(|_| Refusal::unavailable().into_response())
    };
    response.headers_mut().entry(CACHE_CONTROL).or_insert(HeaderValue::from_static("no-store"));
    response.headers_mut().insert(X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    response
}

/// States move, and evidence can be added to any checkpoint at any time. So only an answer with neither `is_final`.
async fn answer(
    is_final: bool,
    work: impl FnOnce() -> Result<Value, Refusal> + Send + 'static,
) -> Result<Response, Refusal> {
    let answer = tokio::task::spawn_blocking(work).await.map_err(|_| Refusal::unavailable())??;
    Ok((is_final.then_some([(CACHE_CONTROL, "public, max-age=31536000, immutable")]), Json(answer)).into_response())
}

async fn anchors(State(pool): State<Arc<Pool>>, asked: Asked) -> Result<Response, Refusal> {
    let (asked, id) = Parameters::of(asked)?;
    let (after, limit) = (asked.after.unwrap_or(0).min(BEYOND), asked.limit(MOST_ANCHORS)?);
    answer(false, move || pool.with_log(id, |log| answers::anchors(log, after, limit))).await
}

async fn anchor(
    State(pool): State<Arc<Pool>>,
    size: Result<Path<u64>, PathRejection>,
    asked: Asked,
) -> Result<Response, Refusal> {
    let ((asked, id), Path(size)) =
        (Parameters::of(asked)?, size.map_err(|_| Refusal::bad("A checkpoint is named by its size, a whole number."))?);
    let (from, limit, with_evidence) = (asked.from.unwrap_or(0), asked.limit(MOST_HASHES)?, asked.with_evidence());
    answer(!with_evidence, move || {
        pool.with_log(id, |log| answers::anchor(log, size.min(BEYOND), from, limit, with_evidence))
    })
    .await
}

async fn record(State(pool): State<Arc<Pool>>, asked: Asked) -> Result<Response, Refusal> {
    let (asked, wanted) = Parameters::of(asked)?;
    let hash = asked.hash.as_ref().and_then(|hash| hash.trim().to_ascii_lowercase().parse().ok());
    let hash = hash.ok_or_else(|| Refusal::bad("hash must be a record's SHA-384, as 96 hex digits."))?;
    answer(!asked.with_evidence(), move || {
        let found = pool.locate(hash)?.filter(|(id, _)| wanted.is_none_or(|wanted| wanted == *id));
        let (id, index) = found.ok_or_else(|| Refusal::not_found("no_record", "No record here has that hash."))?;
        pool.with_log(Some(id), |log| answers::record(log, index, asked.with_evidence()))
    })
    .await
}
