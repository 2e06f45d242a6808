//! Keeping named lists of indexes.

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::paging::Paging;
use crate::error::{Result, refuse};
use crate::server::app::App;
use crate::server::extract::{Id, JsonBody, NoParams, Params};

pub(super) fn reading() -> OpenApiRouter<App> {
    OpenApiRouter::new().routes(routes!(list_collections)).routes(routes!(get_collection))
}

pub(super) fn writing() -> OpenApiRouter<App> {
    OpenApiRouter::new().routes(routes!(put_collection, delete_collection))
}

/// A named list of indexes.
#[derive(Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct Collection {
    /// The id of the collection. A request may leave it out.
    id: Option<String>,
    /// The ids of its indexes, each once.
    #[schema(example = json!(["lambda"]))]
    indexes: Vec<String>,
}

/// A collection in a list.
#[derive(Serialize, ToSchema)]
struct ListedCollection {
    /// The id of the collection.
    id: String,
    /// The number of its indexes.
    size: u64,
}

/// A page of the collections, by id.
#[derive(Serialize, ToSchema)]
struct CollectionList {
    /// The number of collections on all pages.
    total: u64,
    collections: Vec<ListedCollection>,
}

/// List the collections
#[utoipa::path(get, path = "/collection", tag = "Collections", params(Paging),
    responses((status = 200, description = "A page of collections", body = CollectionList)))]
async fn list_collections(State(app): State<App>, Params(paging): Params<Paging>) -> Result<Json<CollectionList>> {
    let page = app.with_catalog(move |catalog| catalog.collections(paging.window()?)).await?;
    let collections = page.items.into_iter().map(|(id, size)| ListedCollection { id, size }).collect();
    Ok(Json(CollectionList { total: page.total, collections }))
}

/// List the indexes of a collection
#[utoipa::path(get, path = "/collection/{id}", tag = "Collections", params(("id" = String, Path)),
    responses((status = 200, description = "The collection", body = Collection)))]
async fn get_collection(State(app): State<App>, Id(id): Id, _: NoParams) -> Result<Json<Collection>> {
    app.with_catalog(move |catalog| Ok(Json(Collection { indexes: catalog.collection(&id)?, id: Some(id) }))).await
}

/// Make or replace a collection
#[utoipa::path(put, path = "/collection/{id}", tag = "Collections", params(("id" = String, Path)),
    request_body = Collection,
    responses((status = 201, description = "It is new", body = Collection),
        (status = 200, description = "It was replaced", body = Collection)))]
async fn put_collection(
    State(app): State<App>,
    Id(id): Id,
    _: NoParams,
    JsonBody(Collection { id: named, indexes }): JsonBody<Collection>,
) -> Result<(StatusCode, Json<Collection>)> {
    if named.is_some_and(|named| named != id) {
        refuse!(InvalidParameter, "field id: it differs from {id}, the id in the path; leave it out");
    }
    app.with_store(move |store| {
        let status = if store.put_collection(&id, &indexes)? { StatusCode::CREATED } else { StatusCode::OK };
        Ok((status, Json(Collection { id: Some(id), indexes })))
    })
    .await
}

/// Delete a collection
///
/// Its indexes stay.
#[utoipa::path(delete, path = "/collection/{id}", tag = "Collections", params(("id" = String, Path)),
    responses((status = 204, description = "It is gone")))]
async fn delete_collection(State(app): State<App>, Id(id): Id, _: NoParams) -> Result<StatusCode> {
    app.with_store(move |store| store.delete_collection(&id)).await?;
    Ok(StatusCode::NO_CONTENT)
}
