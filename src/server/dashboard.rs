//! The dashboard's files.

use axum::Router;

use super::app::App;

/// Every route here is served without a key.
pub(super) fn router() -> Router<App> {
    Router::new()
}
