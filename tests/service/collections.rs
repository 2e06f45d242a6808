use serde_json::json;

use crate::samples::*;
use crate::support::Server;

#[test]
fn a_collection_is_kept_replaced_and_deleted() {
    let data = tempfile::tempdir().unwrap();
    let server = Server::start_in(data.path(), &[]);
    for id in ["a", "b", "c"] {
        server.upload(id, TINY);
    }
    server.put("/collection/set", &json!({"indexes": []})).json(201);
    let set = json!({"id": "set", "indexes": ["c", "a", "b"]});
    assert_eq!(server.put("/collection/set", &set).json(200), set);
    let refusals = [
        (json!({"indexes": ["a", "nope"]}), 404, "not_found", "nope"),
        (json!({"indexes": ["a", "a"]}), 400, "invalid_parameter", "twice"),
        (json!({"indexes": ["a", 1]}), 400, "invalid_parameter", "indexes[1]"),
        (json!({"index": ["a"]}), 400, "invalid_parameter", "`index`"),
        (json!(["a"]), 400, "invalid_parameter", "JSON object"),
    ];
    for (body, status, code, cause) in refusals {
        assert!(server.put("/collection/set", &body).problem(status, code).contains(cause), "{body}");
    }
    drop(server);

    let server = Server::start_in(data.path(), &[]);
    server.upload("c?replace=true", TINY);
    assert_eq!(server.get("/collection/set").json(200), set);
    server.delete("/index/a");
    server.upload("a", TINY);
    server.upload("d?collection=set", TINY);
    assert_eq!(server.get("/collection/set").json(200)["indexes"], json!(["c", "b", "d"]));
    assert_eq!(server.get("/collection").json(200), json!({"total": 1, "collections": [{"id": "set", "size": 3}]}));
    assert_eq!(server.delete("/collection/set").status, 204);
    server.get("/collection/set").problem(404, "not_found");
    assert_eq!(server.get("/index").json(200)["total"], 4);
}

#[test]
fn many_indexes_keep_few_files_open_or_mapped() {
    let server = Server::start(&["--max-open-indexes", "5"]);
    let files: Vec<_> = (0..40).map(|seed| (format!("g{seed}.fa"), genome(seed, 300))).collect();
    let form: Vec<_> = files.iter().map(|(name, fasta)| (name.as_str(), fasta.as_bytes())).collect();
    let batch = server.post_files("/index", &form).json(202);
    for (job, (_, fasta)) in batch["jobs"].as_array().unwrap().iter().zip(&files) {
        let job = server.finished(job);
        assert_eq!(served_count(&server, job["index"].as_str().unwrap(), "GA"), naive_count(fasta, "GA"));
    }
    assert_eq!(metric(&server, "oddmer_mapped_indexes"), 5.0);
    if cfg!(target_os = "linux") {
        let process = std::path::PathBuf::from(format!("/proc/{}", server.pid()));
        assert_eq!(std::fs::read_to_string(process.join("maps")).unwrap().matches(".odm").count(), 5);
        assert!(files_in(&process.join("fd")).len() < 30);
    }
}
