//! Generating functions, moments and distributions.

use axum::extract::State;
use axum::response::Response;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::Result;
use crate::analysis::word_sets;
use crate::server::app::App;
use crate::server::extract::{Id, JsonBody, NoParams};
use crate::words::counts::{
    self, Distribution, DistributionRequest, GeneratingFunction, GeneratingFunctionRequest, Moments, MomentsRequest,
};

pub(super) fn router() -> OpenApiRouter<App> {
    OpenApiRouter::new()
        .routes(routes!(generating_function))
        .routes(routes!(index_generating_function))
        .routes(routes!(moments))
        .routes(routes!(index_moments))
        .routes(routes!(distribution))
        .routes(routes!(index_distribution))
}

/// The generating function of texts by length and occurrences
#[utoipa::path(
    post,
    path = "/generating-function",
    tag = "Word sets",
    request_body = GeneratingFunctionRequest,
    responses((status = 200, description = "The function in lowest terms", body = GeneratingFunction))
)]
async fn generating_function(
    State(app): State<App>,
    _: NoParams,
    JsonBody(request): JsonBody<GeneratingFunctionRequest>,
) -> Result<Response> {
    app.check_words(&request.words)?;
    app.compute_json(move |control| counts::generating_function(&request, control)).await
}

/// The generating function under a model of an index
#[utoipa::path(
    post,
    path = "/index/{id}/generating-function",
    tag = "Word sets",
    params(("id" = String, Path, description = "The index", example = "lambda")),
    request_body(content = GeneratingFunctionRequest, example = json!({"words": ["GATC", "ATCG"]})),
    responses((status = 200, description = "The function, with `observed`", body = GeneratingFunction))
)]
async fn index_generating_function(
    State(app): State<App>,
    Id(id): Id,
    _: NoParams,
    JsonBody(request): JsonBody<GeneratingFunctionRequest>,
) -> Result<Response> {
    app.check_words(&request.words)?;
    let index = app.index(&id)?;
    app.compute_json(move |control| word_sets::generating_function(&index, &request, control)).await
}

/// The means, covariances and mixed moments of counts in random text
#[utoipa::path(
    post,
    path = "/moments",
    tag = "Word sets",
    request_body = MomentsRequest,
    responses((status = 200, description = "The moments, and their limits per letter", body = Moments))
)]
async fn moments(State(app): State<App>, _: NoParams, JsonBody(request): JsonBody<MomentsRequest>) -> Result<Response> {
    app.check_words(&request.words)?;
    app.compute_json(move |control| counts::moments(&request, control)).await
}

/// The moments of counts over an index, beside the counts in it
#[utoipa::path(
    post,
    path = "/index/{id}/moments",
    tag = "Word sets",
    params(("id" = String, Path, description = "The index", example = "lambda")),
    request_body(content = MomentsRequest, example = json!({"words": ["GATC", "GANTC"], "model": "m2"})),
    responses((status = 200, description = "The moments, with `observed`, `z` and `joint_test`", body = Moments))
)]
async fn index_moments(
    State(app): State<App>,
    Id(id): Id,
    _: NoParams,
    JsonBody(request): JsonBody<MomentsRequest>,
) -> Result<Response> {
    app.check_words(&request.words)?;
    let index = app.index(&id)?;
    app.compute_json(move |control| word_sets::moments(&index, &request, control)).await
}

/// The exact law of a count in random text
#[utoipa::path(
    post,
    path = "/distribution",
    tag = "Word sets",
    request_body = DistributionRequest,
    responses((status = 200, description = "The law of the total count", body = Distribution))
)]
async fn distribution(
    State(app): State<App>,
    _: NoParams,
    JsonBody(request): JsonBody<DistributionRequest>,
) -> Result<Response> {
    app.check_words(&request.words)?;
    app.compute_json(move |control| counts::distribution(&request, control)).await
}

/// The exact p-value of a count in an index
#[utoipa::path(
    post,
    path = "/index/{id}/distribution",
    tag = "Word sets",
    params(("id" = String, Path, description = "The index", example = "lambda")),
    request_body(content = DistributionRequest, example = json!({"words": ["GCTGG"], "strand": "both", "max_count": 250})),
    responses((status = 200, description = "The law, with its tails at the count in the index", body = Distribution))
)]
async fn index_distribution(
    State(app): State<App>,
    Id(id): Id,
    _: NoParams,
    JsonBody(request): JsonBody<DistributionRequest>,
) -> Result<Response> {
    app.check_words(&request.words)?;
    let index = app.index(&id)?;
    app.compute_json(move |control| word_sets::distribution(&index, &request, control)).await
}
