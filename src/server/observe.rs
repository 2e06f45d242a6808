//! What happens around every request: the check of its site, its metrics and its line in the log.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use axum::extract::{MatchedPath, Request, State};
use axum::http::header::X_CONTENT_TYPE_OPTIONS;
use axum::http::{HeaderValue, Method, Uri};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

use super::access::check_site;
use super::app::App;
use super::listener::Peer;
use crate::error::Error;

/// A line costs more than a query. Past this many in a second, ordinary requests are logged only at debug level.
const LINES_A_SECOND: u64 = 50;
const SLOW: Duration = Duration::from_secs(1);
/// The status that is recorded, as by nginx, when the client leaves before its reply.
const CLIENT_LEFT: u16 = 499;

/// Counts the lines logged in the current second.
pub(super) struct Quota {
    epoch: Instant,
    second: AtomicU64,
    lines: AtomicU64,
}

impl Quota {
    pub(super) fn new() -> Self {
        Self { epoch: Instant::now(), second: AtomicU64::new(0), lines: AtomicU64::new(0) }
    }

    fn take(&self, now: Instant) -> bool {
        let second = (now - self.epoch).as_secs();
        if self.second.load(Relaxed) < second {
            self.second.store(second, Relaxed);
            self.lines.store(0, Relaxed);
        }
        self.lines.load(Relaxed) < LINES_A_SECOND && self.lines.fetch_add(1, Relaxed) < LINES_A_SECOND
    }
}

/// Records a request when it is dropped, so that one whose client has left is recorded too.
struct Record {
    app: App,
    start: Instant,
    method: Method,
    uri: Uri,
    route: Option<MatchedPath>,
    peer: Option<Peer>,
    status: u16,
    error: Option<Error>,
}

impl Drop for Record {
    fn drop(&mut self) {
        let (elapsed, status) = (self.start.elapsed(), self.status);
        let route = self.route.as_ref().map_or("none", MatchedPath::as_str);
        self.app.metrics.count_request(&self.method, route, status, elapsed);
        // The query string and the headers are left out: a key may be in either.
        macro_rules! line {
            ($level:ident) => {
                tracing::$level!(
                    method = %self.method,
                    path = format!("{:.200}", self.uri.path()),
                    status,
                    ms = elapsed.as_micros() as f64 / 1e3,
                    peer = self.peer.map(|peer| tracing::field::display(peer.0.ip())),
                    code = self.error.as_ref().map(|error| error.code().name()),
                    detail = self.error.as_ref().map(Error::detail),
                    "request"
                )
            };
        }
        let changed = status < 400 && (matches!(self.method, Method::PUT | Method::DELETE) || status == 202);
        let routine = status == 200 && matches!(route, "/health" | "/metrics");
        if status >= 500 && status != 503 {
            line!(error);
        } else if changed || elapsed >= SLOW || (!routine && self.app.log_quota.take(self.start)) {
            line!(info);
        } else {
            line!(debug);
        }
    }
}

pub(super) async fn observe(State(app): State<App>, request: Request, next: Next) -> Response {
    let mut record = Record {
        app,
        start: Instant::now(),
        method: request.method().clone(),
        uri: request.uri().clone(),
        route: request.extensions().get().cloned(),
        peer: request.extensions().get().copied(),
        status: CLIENT_LEFT,
        error: None,
    };
    let mut response = match check_site(&record.app, request.headers()) {
        Ok(()) => next.run(request).await,
        Err(error) => error.into_response(),
    };
    response.headers_mut().insert(X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    record.status = response.status().as_u16();
    record.error = response.extensions_mut().remove();
    response
}
