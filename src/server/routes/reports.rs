//! Word reports, positions and nodes, in one index or many.

use utoipa_axum::router::OpenApiRouter;

use crate::server::app::App;

pub(super) fn router() -> OpenApiRouter<App> {
    OpenApiRouter::new()
}
