//! The anomaly scan, and the comparison of two indexes.

use utoipa_axum::router::OpenApiRouter;

use crate::server::app::App;

pub(super) fn router() -> OpenApiRouter<App> {
    OpenApiRouter::new()
}
