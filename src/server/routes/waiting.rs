//! Waiting times.

use axum::extract::State;
use axum::response::Response;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::server::app::App;
use crate::server::extract::{Id, JsonBody, NoParams};
use crate::words::waiting::{WaitingRequest, WaitingTime};
use crate::{Result, analysis, words};

pub(super) fn router() -> OpenApiRouter<App> {
    OpenApiRouter::new().routes(routes!(under_model)).routes(routes!(on_index))
}

/// The wait for the first of some words in random text
///
/// Its moments and distribution, and each word's chance to come first.
#[utoipa::path(
    post,
    path = "/waiting-time",
    operation_id = "waiting_time",
    tag = "Word sets",
    request_body = WaitingRequest,
    responses((status = 200, description = "The law of the wait", body = WaitingTime))
)]
async fn under_model(
    State(app): State<App>,
    _: NoParams,
    JsonBody(request): JsonBody<WaitingRequest>,
) -> Result<Response> {
    app.check_words(&request.words)?;
    app.compute_json(move |control| words::waiting::waiting_time(&request, control)).await
}

/// The wait for some words under a model of an index, and the gaps between them in it
#[utoipa::path(
    post,
    path = "/index/{id}/waiting-time",
    operation_id = "index_waiting_time",
    tag = "Word sets",
    params(("id" = String, Path, description = "The index", example = "lambda")),
    request_body(content = WaitingRequest, example = json!({"words": ["GANTC"], "model": "m1", "quantiles": [0.5]})),
    responses((status = 200, description = "The law of the wait, with `observed` and `gaps`", body = WaitingTime))
)]
async fn on_index(
    State(app): State<App>,
    Id(id): Id,
    _: NoParams,
    JsonBody(request): JsonBody<WaitingRequest>,
) -> Result<Response> {
    app.check_words(&request.words)?;
    let index = app.index(&id)?;
    app.compute_json(move |control| analysis::waiting::waiting_time(&index, &request, control)).await
}
