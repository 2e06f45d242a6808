use std::collections::HashSet;

use serde_json::Value;

use crate::samples::*;
use crate::support::{Server, oddmer};

#[test]
fn metrics_and_logs_tell_what_happened() {
    let server = Server::start(&["--log-format", "json"]);
    server.upload("x", TINY);
    server.send("PUT", "/index/y?wait=true", ">a\nAC!T\n");
    for word in ["GAT", "TAC"] {
        served_count(&server, "x", word);
    }
    let series = r#"{method="GET",route="/index/{id}/substring/{word}",status="200"}"#;
    assert_eq!(metric(&server, &format!("oddmer_http_requests_total{series}")), 2.0);
    assert_eq!(metric(&server, &format!("oddmer_http_request_duration_seconds_count{series}")), 2.0);
    assert_eq!(metric(&server, "oddmer_indexes"), 1.0);
    assert_eq!(metric(&server, r#"oddmer_jobs_ended_total{status="failed"}"#), 1.0);
    let lines: Vec<Value> = server.log().lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let find = |field: &str, value: &str| lines.iter().find(|line| line[field] == value).expect(value);
    assert_eq!(find("path", "/index/x/substring/TAC")["status"], 200);
    assert_eq!(find("path", "/index/y")["code"], "invalid_input");
    assert_eq!(find("message", "build failed")["index"], "y");
}

#[test]
fn the_health_command_follows_the_server() {
    let server = Server::start(&["--api-key", "k"]);
    assert_eq!(oddmer(&["health", "--listen", &server.address]).json()["status"], "ok");
    // Nothing can listen on port 0.
    assert!(oddmer(&["health", "--listen", "127.0.0.1:0"]).failed(1).contains("no server answers"));
}

fn references<'a>(value: &'a Value, found: &mut Vec<&'a str>) {
    found.extend(value["$ref"].as_str());
    let children = value.as_object().into_iter().flat_map(|object| object.values());
    children.chain(value.as_array().into_iter().flatten()).for_each(|child| references(child, found));
}

#[test]
fn the_openapi_document_is_whole() {
    let document = Server::start(&[]).get("/openapi.json").json(200);
    let mut found = Vec::new();
    references(&document, &mut found);
    found.retain(|reference| document.pointer(&reference[1..]).is_none());
    assert_eq!(found, [""; 0], "these name no schema");
    let mut ids = HashSet::new();
    for operation in document["paths"].as_object().unwrap().values().flat_map(|path| path.as_object().unwrap().values())
    {
        assert!(ids.insert(operation["operationId"].as_str().unwrap()), "{}", operation["operationId"]);
        assert!(operation["summary"].is_string(), "{}", operation["operationId"]);
    }
    assert!(ids.is_superset(&["upload", "cancel_job", "put_collection", "health"].into()));
}
