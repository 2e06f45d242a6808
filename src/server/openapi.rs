//! The OpenAPI document: what each route says of itself, and what holds for all of them.

use std::sync::{Arc, OnceLock};

use axum::Extension;
use axum::body::Bytes;
use axum::http::header::CONTENT_TYPE;
use axum::response::IntoResponse;
use serde_json::{Value, json};
use utoipa::PartialSchema;
use utoipa::openapi::OpenApi;

use super::problem::{MEDIA_TYPE, Problem};

/// The routes' document, and its text once someone has asked for it.
#[derive(Clone)]
pub(super) struct Document(Arc<(OpenApi, OnceLock<Bytes>)>);

impl Document {
    pub(super) fn new(routes: OpenApi) -> Self {
        Self(Arc::new((routes, OnceLock::new())))
    }
}

pub(super) async fn serve(Extension(Document(document)): Extension<Document>) -> impl IntoResponse {
    let (routes, text) = &*document;
    ([(CONTENT_TYPE, "application/json")], text.get_or_init(|| complete(json!(routes)).to_string().into()).clone())
}

fn complete(mut document: Value) -> Value {
    document["info"] = json!({
        "title": "oddmer",
        "version": env!("CARGO_PKG_VERSION"),
        "description": env!("CARGO_PKG_DESCRIPTION"),
        "license": {"name": env!("CARGO_PKG_LICENSE"), "identifier": env!("CARGO_PKG_LICENSE")},
    });
    document["components"]["schemas"]["Problem"] = json!(Problem::schema());
    document["components"]["securitySchemes"] = json!({"key": {"type": "http", "scheme": "bearer"}});
    // The empty alternative is a server with no key set.
    document["security"] = json!([{"key": []}, {}]);
    let content = json!({MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}});
    let paths = document["paths"].as_object_mut().into_iter().flat_map(|paths| paths.values_mut());
    for operation in paths.filter_map(Value::as_object_mut).flat_map(|methods| methods.values_mut()) {
        operation["responses"]["4XX"] = json!({"description": "The request was refused", "content": content});
        operation["responses"]["5XX"] = json!({"description": "The server is busy or at fault", "content": content});
        for parameter in operation.get_mut("parameters").and_then(Value::as_array_mut).into_iter().flatten() {
            if parameter["name"] == "id" && parameter["in"] == "path" {
                parameter["schema"] = json!({"type": "string", "pattern": "^[A-Za-z0-9][A-Za-z0-9._-]{0,127}$"});
            }
        }
    }
    document
}
