//! Generating functions, moments, distributions and waiting times.

use axum::extract::State;
use axum::response::Response;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::Result;
use crate::analysis::{self, word_sets};
use crate::server::app::App;
use crate::server::extract::{Id, NamedBody, NoParams};
use crate::words::counts::{
    self, Distribution, DistributionRequest, GeneratingFunction, GeneratingFunctionRequest, Moments, MomentsRequest,
};
use crate::words::waiting::{self, WaitingRequest, WaitingTime};

pub(super) fn router() -> OpenApiRouter<App> {
    OpenApiRouter::new()
        .routes(routes!(generating_function))
        .routes(routes!(index_generating_function))
        .routes(routes!(moments))
        .routes(routes!(index_moments))
        .routes(routes!(distribution))
        .routes(routes!(index_distribution))
        .routes(routes!(waiting_time))
        .routes(routes!(index_waiting_time))
}

/// Defines the two handlers of one kind of request: under the request's own model, and on an index.
macro_rules! handlers {
    (
        $(#[$about:meta])* fn $name:ident($request:ty) -> $reply:ident = $work:path;
        $(#[$index_about:meta])* fn $index_name:ident(Index, $index_request:ty) = $index_work:path;
    ) => {
        $(#[$about])*
        async fn $name(
            State(app): State<App>,
            _: NoParams,
            NamedBody(request, names): NamedBody<$request>,
        ) -> Result<Response> {
            app.check_words(&request.words)?;
            app.compute_json(move |control| Ok($reply { names, ..$work(&request, control)? })).await
        }

        $(#[$index_about])*
        async fn $index_name(
            State(app): State<App>,
            Id(id): Id,
            _: NoParams,
            NamedBody(request, names): NamedBody<$index_request>,
        ) -> Result<Response> {
            app.check_words(&request.words)?;
            let index = app.index(&id)?;
            app.compute_json(move |control| Ok($reply { names, ..$index_work(&index, &request, control)? })).await
        }
    };
}

handlers! {
    /// The generating function of texts by length and occurrences
    #[utoipa::path(post, path = "/generating-function", tag = "Word sets", request_body = GeneratingFunctionRequest,
        responses((status = 200, description = "The function in lowest terms", body = GeneratingFunction)))]
    fn generating_function(GeneratingFunctionRequest) -> GeneratingFunction = counts::generating_function;

    /// The generating function under a model of an index
    #[utoipa::path(post, path = "/index/{id}/generating-function", tag = "Word sets",
        params(("id" = String, Path, description = "The index", example = "lambda")),
        request_body(content = GeneratingFunctionRequest, example = json!({"words": ["GATC", "ATCG"]})),
        responses((status = 200, description = "The function, with `observed`", body = GeneratingFunction)))]
    fn index_generating_function(Index, GeneratingFunctionRequest) = word_sets::generating_function;
}

handlers! {
    /// The means, covariances and mixed moments of counts in random text
    #[utoipa::path(post, path = "/moments", tag = "Word sets", request_body = MomentsRequest,
        responses((status = 200, description = "The moments, and their limits per letter", body = Moments)))]
    fn moments(MomentsRequest) -> Moments = counts::moments;

    /// The moments of counts over an index, beside the counts in it
    #[utoipa::path(post, path = "/index/{id}/moments", tag = "Word sets",
        params(("id" = String, Path, description = "The index", example = "lambda")),
        request_body(content = MomentsRequest, example = json!({"words": ["GATC", "GANTC"], "model": "m2"})),
        responses((status = 200, description = "The moments, with `observed`, `z` and `joint_test`", body = Moments)))]
    fn index_moments(Index, MomentsRequest) = word_sets::moments;
}

handlers! {
    /// The exact law of a count in random text
    #[utoipa::path(post, path = "/distribution", tag = "Word sets", request_body = DistributionRequest,
        responses((status = 200, description = "The law of the total count", body = Distribution)))]
    fn distribution(DistributionRequest) -> Distribution = counts::distribution;

    /// The exact p-value of a count in an index
    #[utoipa::path(post, path = "/index/{id}/distribution", tag = "Word sets",
        params(("id" = String, Path, description = "The index", example = "lambda")),
        request_body(content = DistributionRequest, example = json!({"words": ["GCTGG"], "strand": "both", "max_count": 250})),
        responses((status = 200, description = "The law, with its tails at the count in the index", body = Distribution)))]
    fn index_distribution(Index, DistributionRequest) = word_sets::distribution;
}

handlers! {
    /// The wait for the first of some words in random text
    ///
    /// Its moments and distribution, and each word's chance to come first.
    #[utoipa::path(post, path = "/waiting-time", tag = "Word sets", request_body = WaitingRequest,
        responses((status = 200, description = "The law of the wait", body = WaitingTime)))]
    fn waiting_time(WaitingRequest) -> WaitingTime = waiting::waiting_time;

    /// The wait for some words under a model of an index, and the gaps between them in it
    #[utoipa::path(post, path = "/index/{id}/waiting-time", tag = "Word sets",
        params(("id" = String, Path, description = "The index", example = "lambda")),
        request_body(content = WaitingRequest, example = json!({"words": ["GANTC"], "model": "m1", "quantiles": [0.5]})),
        responses((status = 200, description = "The law of the wait, with `observed` and `gaps`", body = WaitingTime)))]
    fn index_waiting_time(Index, WaitingRequest) = analysis::waiting::waiting_time;
}
