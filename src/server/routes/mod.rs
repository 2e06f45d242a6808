//! The routes, grouped by resource.

mod anomalies;
mod reports;
mod waiting;
mod word_sets;

use utoipa_axum::router::OpenApiRouter;

use super::app::App;

/// The routes that change nothing, whatever their method. The read-only key may use them.
pub(super) fn reading() -> OpenApiRouter<App> {
    OpenApiRouter::new()
        .merge(reports::router())
        .merge(anomalies::router())
        .merge(word_sets::router())
        .merge(waiting::router())
}
