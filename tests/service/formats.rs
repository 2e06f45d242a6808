//! Catalogues as releases wrote them. A file in tests/data/catalog never changes; a new schema adds one.

use std::path::Path;

use rusqlite::Connection;
use serde_json::json;

use crate::samples::*;
use crate::support::{Server, oddmer};

/// A data folder around a checked-in catalogue. Each has the index `tiny`, a failed job, and a queued job for `waiting`.
fn restore(version: u32) -> tempfile::TempDir {
    let data = tempfile::tempdir().unwrap();
    let saved = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/data/catalog/v{version}.sqlite"));
    let catalogue = data.path().join("catalog.sqlite");
    std::fs::write(&catalogue, std::fs::read(saved).unwrap()).unwrap();
    let database = Connection::open(catalogue).unwrap();
    assert_eq!(database.pragma_query_value(None, "user_version", |row| row.get(0)), Ok(version));
    let place = |folder: &str, query: &str| {
        std::fs::create_dir(data.path().join(folder)).unwrap();
        data.path().join(folder).join(database.query_row(query, [], |row| row.get::<_, String>(0)).unwrap())
    };
    build(TINY, &place("indexes", "SELECT file FROM indexes"));
    std::fs::write(place("uploads", "SELECT upload FROM jobs WHERE status = 'queued'"), ">a\nGATTACAgattaca\n")
        .unwrap();
    data
}

fn check_contents(server: &Server) {
    assert_eq!(served_count(server, "tiny", "GATTACA"), 2);
    assert_eq!(server.get("/job?status=failed").json(200)["jobs"][0]["error"]["code"], "invalid_input");
    assert_eq!(server.finished(&server.get("/job").json(200)["jobs"][0])["status"], "succeeded");
    // Its job was stored with mask=lowercase.
    assert_eq!(served_count(server, "waiting", "GATTACA"), 1);
}

#[test]
fn the_current_catalogue_opens() {
    let data = restore(2);
    let server = Server::start_in(data.path(), &[]);
    check_contents(&server);
    assert_eq!(server.get("/collection/set").json(200)["indexes"], json!(["tiny", "waiting"]));
}

#[test]
fn a_catalogue_without_collections_is_migrated() {
    let data = restore(1);
    let server = Server::start_in(data.path(), &[]);
    check_contents(&server);
    server.put("/collection/new", &json!({"indexes": ["tiny"]})).json(201);
}

#[test]
fn a_later_or_damaged_catalogue_is_refused_and_left_alone() {
    let data = restore(2);
    let catalogue = data.path().join("catalog.sqlite");
    let refusal = || {
        let before = std::fs::read(&catalogue).unwrap();
        let message = oddmer(&["serve", "--data", data.path().to_str().unwrap(), "--listen", "127.0.0.1:0"]).failed(1);
        assert!(std::fs::read(&catalogue).unwrap() == before);
        message
    };
    Connection::open(&catalogue).unwrap().pragma_update(None, "user_version", 99).unwrap();
    assert!(refusal().contains("version 99"));
    std::fs::write(&catalogue, [b'x'; 4096]).unwrap();
    assert!(refusal().contains("catalog.sqlite: the catalogue is damaged"));
    assert_eq!(files_in(&data.path().join("uploads")).len(), 1);
}
