use serde_json::json;

use crate::samples::*;
use crate::support::{ECOLI, LAMBDA, Server, oddmer};

#[test]
fn an_upload_is_built_described_listed_and_deleted() {
    let data = tempfile::tempdir().unwrap();
    let server = Server::start_in(data.path(), &[]);
    let summary = server.upload("two", gzip(">a\nACGTNNACGT\n>b\nacgu\n"));
    for (field, value) in
        [("id", json!("two")), ("alphabet", json!("dna")), ("letters", json!(12)), ("skipped", json!(2))]
    {
        assert_eq!(summary[field], value);
    }
    // The root, and ACGT with its three suffixes.
    assert_eq!((&summary["records"], &summary["nodes"]), (&json!(2), &json!(5)));
    assert_eq!(summary["frequencies"], json!({"A": 0.25, "C": 0.25, "G": 0.25, "T": 0.25}));
    assert_eq!(summary["bytes"], files_in(&data.path().join("indexes"))[0].metadata().unwrap().len());
    assert_eq!(server.get("/index/two").json(200), summary);
    assert_eq!(served_count(&server, "two", "ACGT"), 3);

    server.upload("one", TINY);
    assert_eq!(server.get("/index?limit=1&offset=1").json(200), json!({"total": 2, "indexes": [summary]}));
    assert_eq!(server.delete("/index/two").status, 204);
    assert!(server.get("/index/two").problem(404, "not_found").contains("no index two"));
    server.delete("/index/two").problem(404, "not_found");
    assert_tidy(data.path(), 1);
}

#[test]
fn alphabet_and_mask_reach_the_reader() {
    let server = Server::start(&[]);
    assert_eq!(server.upload("masked?mask=lowercase", ">a\nACGTacgtAC\n")["letters"], 6);
    assert_eq!(server.upload("poem?alphabet=text", "to be or not to be\n")["alphabet"], "text");
    assert_eq!(served_count(&server, "poem", "to%20be"), 2);
}

#[test]
fn an_id_is_taken_only_on_request_and_a_failed_replace_changes_nothing() {
    let data = tempfile::tempdir().unwrap();
    let server = Server::start_in(data.path(), &[]);
    server.upload("x", TINY);
    assert!(server.send("PUT", "/index/x", TINY).problem(409, "conflict").contains("replace=true"));
    let whole = gzip(genome(1, 5000));
    let reply = server.send("PUT", "/index/x?replace=true&wait=true", &whole[..whole.len() / 2]);
    assert!(reply.problem(422, "invalid_input").contains("cut short"));
    assert_eq!(served_count(&server, "x", "GATTACA"), 2);
    server.upload("x?replace=true", ">new\nGATTACA\n");
    assert_eq!(served_count(&server, "x", "GATTACA"), 1);
    assert_tidy(data.path(), 1);
}

#[test]
fn a_bad_request_names_its_cause_and_leaves_nothing() {
    let data = tempfile::tempdir().unwrap();
    let server = Server::start_in(data.path(), &[]);
    let long = format!("/index/{}", "a".repeat(129));
    let cases = [
        ("PUT", "/index/x", "", 422, "invalid_input", "empty"),
        ("PUT", "/index/x?wait=true", ">a\nAC!T\n", 422, "invalid_input", "line 2"),
        ("PUT", "/index/x?wiat=true", TINY, 400, "invalid_parameter", "wiat"),
        ("PUT", "/index/x?wait=maybe", TINY, 400, "invalid_parameter", "parameter wait"),
        ("PUT", "/index/x?alphabet=rna", TINY, 400, "invalid_parameter", "parameter alphabet"),
        ("PUT", "/index/x?collection=a/b", TINY, 400, "invalid_id", "collection"),
        ("PUT", "/index/..%2F..%2Fx", TINY, 400, "invalid_id", "not an id"),
        ("PUT", "/index/%FF%00", TINY, 400, "invalid_id", "not an id"),
        ("PUT", &long, TINY, 400, "invalid_id", "128"),
        ("POST", "/index", TINY, 400, "invalid_parameter", "multipart"),
        ("GET", "/index?limit=-1", "", 400, "invalid_parameter", "parameter limit"),
        ("GET", "/index?limit=1&limit=2", "", 400, "invalid_parameter", "limit"),
        ("GET", "/index/x?full=true", "", 400, "invalid_parameter", "full"),
        ("GET", "/job?status=done", "", 400, "invalid_parameter", "parameter status"),
        ("GET", "/job/7", "", 404, "not_found", "no job 7"),
        ("GET", "/indexes", "", 404, "not_found", "/openapi.json"),
        ("POST", "/index/x", "", 405, "method_not_allowed", "POST"),
    ];
    for (method, path, body, status, code, cause) in cases {
        let detail = server.send(method, path, body).problem(status, code);
        assert!(detail.contains(cause), "{path}: {detail}");
    }
    drop(connect(&server, "PUT /index/x HTTP/1.1\r\nContent-Length: 100\r\n\r\n>half\nACGT"));
    eventually("the broken upload is logged", || server.log().matches("method=PUT").count() == 10);
    assert_eq!(server.get("/index").json(200)["total"], 0);
    assert_tidy(data.path(), 0);
}

#[test]
fn an_index_file_can_be_uploaded_unless_it_is_damaged() {
    let (server, folder) = (Server::start(&[]), tempfile::tempdir().unwrap());
    let (fasta, path) = (genome(2, 20_000), folder.path().join("x.odm"));
    build(&fasta, &path);
    let mut bytes = std::fs::read(path).unwrap();
    assert_eq!(server.upload("whole", &bytes)["bytes"], bytes.len());
    assert_eq!(served_count(&server, "whole", "GATC"), naive_count(&fasta, "GATC"));
    let middle = bytes.len() / 2;
    bytes[middle] ^= 1;
    assert!(server.send("PUT", "/index/hurt?wait=true", bytes).problem(422, "damaged_index").contains("hurt"));
}

#[test]
fn the_demo_is_added_once() {
    let server = Server::start(&[]);
    assert_eq!(server.send("POST", "/demo", "").json(201)["letters"], 48_502);
    assert_eq!(server.send("POST", "/demo", "").json(200)["nodes"], 30_843);
    assert_eq!(server.get("/job").json(200)["total"], 1);
}

#[test]
fn files_on_the_command_line_are_built_again_only_when_they_change() {
    let (data, folder) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let (fasta, index) = (folder.path().join("my genome.fa"), folder.path().join("ready.odm"));
    std::fs::write(&fasta, TINY).unwrap();
    build(TINY, &index);
    let arguments = ["--demo", fasta.to_str().unwrap(), index.to_str().unwrap()];
    for _ in 0..2 {
        let server = Server::start_in(data.path(), &arguments);
        assert_eq!(["my_genome", "ready"].map(|id| served_count(&server, id, "GATTACA")), [2, 2]);
        assert_eq!(server.get("/job").json(200)["total"], 3);
    }
    std::fs::write(&fasta, ">a\nGATTACA\n").unwrap();
    let server = Server::start_in(data.path(), &arguments);
    assert_eq!(served_count(&server, "my_genome", "GATTACA"), 1);
    assert_eq!(server.delete("/index/ready").status, 204);
    assert!(fasta.exists() && index.exists());

    server.upload("lambda?replace=true", TINY);
    drop(server);
    let run = oddmer(&["serve", "--data", data.path().to_str().unwrap(), "--listen", "127.0.0.1:0", LAMBDA]);
    assert!(run.failed(1).contains("an uploaded index has the id lambda"));
}

#[test]
#[ignore = "needs Debian's ragout-examples"]
fn chi_in_e_coli_also_after_a_restart() {
    let data = tempfile::tempdir().unwrap();
    let summary = Server::start_in(data.path(), &[]).upload("ecoli", std::fs::read(ECOLI).unwrap());
    assert_eq!((&summary["letters"], &summary["nodes"]), (&json!(4_639_675), &json!(2_977_579)));
    let server = Server::start_in(data.path(), &[]);
    let report = server.get("/index/ecoli/substring/GCTGGTGG").json(200);
    assert_eq!(report["count"], 499);
    assert!((report["expected"].as_f64().unwrap() - 74.919).abs() < 5e-4);
    assert!((report["variance"].as_f64().unwrap() - 74.911).abs() < 5e-4);
    assert_eq!(server.get("/job").json(200)["total"], 1);
}
