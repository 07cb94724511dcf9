//! Keeps other users and other sites away from the table.

use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; \
    connect-src 'self'; base-uri 'none'; form-action 'none'";
/// The page's query once the person has turned pictures on. Until then the browser refuses them.
const PICTURES: &str = "pictures";

pub(crate) struct Guard {
    secret: String,
    port: u16,
    /// Without pictures from other sites, and with them.
    policies: [HeaderValue; 2],
}

impl Guard {
    /// Only a page for a notebook `may_be_framed`.
    pub(crate) fn new(port: u16, may_be_framed: bool) -> std::io::Result<Self> {
        let mut bytes = [0_u8; 16];
        getrandom::fill(&mut bytes).map_err(|error| std::io::Error::other(error.to_string()))?;
        let framing = if may_be_framed { "" } else { "; frame-ancestors 'none'" };
        let policy = |sites: &str| {
            format!("{POLICY}; img-src 'self'{sites}{framing}")
                .parse()
                .map_err(std::io::Error::other)
        };
        let policies = [policy("")?, policy(" http: https:")?];
        Ok(Self {
            secret: bytes.iter().map(|byte| format!("{byte:02x}")).collect(),
            port,
            policies,
        })
    }

    pub(crate) fn secret(&self) -> &str {
        &self.secret
    }

    fn refusal(&self, request: &Request) -> Option<&'static str> {
        // A browser leaves the default port out.
        let port = if self.port == 80 { String::new() } else { format!(":{}", self.port) };
        let is_own = |scheme: &str, value: &HeaderValue| {
            ["127.0.0.1", "localhost"].iter().any(|host| *value == format!("{scheme}{host}{port}"))
        };
        let given = request.uri().path().split('/').nth(1).unwrap_or_default();
        // Every byte is compared, so that the time tells nothing.
        let difference =
            given.bytes().zip(self.secret.bytes()).fold(0, |all, (a, b)| all | (a ^ b));
        if !request.headers().get(header::HOST).is_some_and(|host| is_own("", host)) {
            Some("This page answers only to 127.0.0.1 and localhost.")
        } else if !request
            .headers()
            .get_all(header::ORIGIN)
            .iter()
            .all(|origin| is_own("http://", origin))
        {
            Some("This page answers no other site.")
        } else if given.len() != self.secret.len() || difference != 0 {
            Some("Open the whole address that pskyline printed when it started.")
        } else {
            None
        }
    }
}

pub(crate) async fn check(
    State(guard): State<Arc<Guard>>,
    request: Request,
    next: Next,
) -> Response {
    let policy = guard.policies[usize::from(request.uri().query() == Some(PICTURES))].clone();
    let mut response = match guard.refusal(&request) {
        Some(reason) => (StatusCode::FORBIDDEN, reason).into_response(),
        None => next.run(request).await,
    };
    response.headers_mut().extend([
        (header::CONTENT_SECURITY_POLICY, policy),
        (header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff")),
        (header::REFERRER_POLICY, HeaderValue::from_static("same-origin")),
        (header::CACHE_CONTROL, HeaderValue::from_static("no-store")),
    ]);
    response
}
