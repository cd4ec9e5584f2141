//! The API's errors.

use std::io::Write;

use axum::Json;
use axum::http::StatusCode;
use axum::http::header::RETRY_AFTER;
use axum::response::{IntoResponse, Response};
use serde_json::json;
use tailproof_ledger::{Problem, ProblemCode};

pub(super) struct Refusal {
    status: StatusCode,
    code: &'static str,
    message: String,
}

impl Refusal {
    pub(super) fn new(status: StatusCode, code: &'static str, message: impl Into<String>) -> Self {
        Self { status, code, message: message.into() }
    }

    pub(super) fn bad(message: impl Into<String>) -> Self {
        Self::new(StatusCode::BAD_REQUEST, "bad_request", message)
    }

    pub(super) fn not_found(code: &'static str, message: &str) -> Self {
        Self::new(StatusCode::NOT_FOUND, code, message)
    }

    pub(super) fn altered() -> Self {
        Self::new(
            StatusCode::INTERNAL_SERVER_ERROR,
            "altered",
            "What is stored here does not hold, so no proof is given.",
        )
    }

    pub(super) fn unavailable() -> Self {
        Self::new(StatusCode::SERVICE_UNAVAILABLE, "unavailable", "The records cannot be reached. Try again later.")
    }

    pub(super) fn is_unavailable(&self) -> bool {
        self.status == StatusCode::SERVICE_UNAVAILABLE
    }
}

/// A problem's own words can name paths and servers, so they go only to whoever runs this.
impl From<Problem> for Refusal {
    fn from(problem: Problem) -> Self {
        _ = writeln!(std::io::stderr(), "Error: {}", problem.to_string().replace(char::is_control, " "));
        if problem.code == ProblemCode::Altered { Self::altered() } else { Self::unavailable() }
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let may_pass = self.is_unavailable() || self.status == StatusCode::TOO_MANY_REQUESTS;
        let body = Json(json!({ "error": { "code": self.code, "message": self.message } }));
        (self.status, may_pass.then_some([(RETRY_AFTER, "1")]), body).into_response()
    }
}
