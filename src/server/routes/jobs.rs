//! Watching and canceling builds.

use axum::Json;
use axum::extract::State;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::paging::Paging;
use crate::catalog::{self, Page, Status};
use crate::error::{Result, refuse};
use crate::server::app::App;
use crate::server::extract::{Id, NoParams, Query};
use crate::server::problem::Problem;

pub(super) fn reading() -> OpenApiRouter<App> {
    OpenApiRouter::new().routes(routes!(list_jobs)).routes(routes!(get_job))
}

pub(super) fn writing() -> OpenApiRouter<App> {
    OpenApiRouter::new().routes(routes!(cancel_job))
}

/// The build of one index from one file.
#[derive(Serialize, ToSchema)]
pub(super) struct Job {
    /// The id of the job.
    id: String,
    /// The id of the index that it builds.
    index: String,
    /// The name of the file.
    file: String,
    /// The collection that the index joins.
    collection: Option<String>,
    status: Status,
    /// While it runs: `waiting` (for memory), `reading`, `sorting`, `annotating`, `verifying` or `publishing`.
    stage: Option<&'static str>,
    /// The part that is done, from 0 to 1.
    progress: f64,
    /// Why it failed.
    error: Option<Problem>,
    /// When it was accepted.
    #[schema(format = DateTime)]
    created_at: String,
    /// When its build began.
    #[schema(format = DateTime)]
    started_at: Option<String>,
    /// When it ended.
    #[schema(format = DateTime)]
    finished_at: Option<String>,
}

impl From<catalog::Job> for Job {
    fn from(job: catalog::Job) -> Self {
        Self {
            id: job.id,
            index: job.index,
            file: job.source,
            collection: job.collection,
            status: job.status,
            stage: job.stage,
            progress: job.progress,
            error: job.error.as_ref().map(Problem::from),
            created_at: job.created_at,
            started_at: job.started_at,
            finished_at: job.finished_at,
        }
    }
}

/// A page of the jobs, newest first.
#[derive(Serialize, ToSchema)]
struct JobList {
    /// The number of jobs on all pages.
    total: u64,
    jobs: Vec<Job>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Filter {
    /// List only jobs of this status.
    #[param(inline)]
    status: Option<Status>,
}

/// List the jobs
#[utoipa::path(get, path = "/job", tag = "Jobs", params(Filter, Paging),
    responses((status = 200, description = "A page of jobs", body = JobList)))]
async fn list_jobs(State(app): State<App>, mut query: Query) -> Result<Json<JobList>> {
    let Filter { status } = query.take(&["status"])?;
    let window = query.parse::<Paging>()?.window()?;
    let page = match app.catalog.store() {
        Ok(_) => app.with_store(move |store| store.jobs(status, window)).await?,
        Err(_) => Page { total: 0, items: Vec::new() },
    };
    Ok(Json(JobList { total: page.total, jobs: page.items.into_iter().map(Job::from).collect() }))
}

/// Watch a job
#[utoipa::path(get, path = "/job/{id}", tag = "Jobs", params(("id" = String, Path)),
    responses((status = 200, description = "The job", body = Job)))]
async fn get_job(State(app): State<App>, Id(id): Id, _: NoParams) -> Result<Json<Job>> {
    if app.catalog.store().is_err() {
        refuse!(NotFound, "there is no job {id}: this server is read-only and builds nothing");
    }
    app.with_store(move |store| Ok(Json(store.job(&id)?.into()))).await
}

/// Cancel a job
///
/// A job that has succeeded or failed cannot be canceled, and gives 409.
#[utoipa::path(delete, path = "/job/{id}", tag = "Jobs", params(("id" = String, Path)),
    responses((status = 200, description = "The canceled job", body = Job)))]
async fn cancel_job(State(app): State<App>, Id(id): Id, _: NoParams) -> Result<Json<Job>> {
    app.with_store(move |store| Ok(Json(store.cancel(&id)?.into()))).await
}
