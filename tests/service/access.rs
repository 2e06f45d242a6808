use serde_json::json;

use crate::samples::*;
use crate::support::{Server, oddmer};

#[test]
fn the_full_key_may_write_the_read_key_may_ask_and_neither_is_logged() {
    let server = Server::start(&["--api-key", "full-secret", "--read-key", "read-secret", "--log", "debug"]);
    let with = |key: &str| server.with_header("Authorization", key);
    let (full, reader) = (with("Bearer full-secret"), with("bearer read-secret"));
    full.upload("x", TINY);
    assert_eq!(served_count(&reader, "x", "GATTACA"), 2);
    reader.post("/index/x/substring", &json!({"words": ["GAT"]})).json(200);
    for wrong in ["Bearer full-secre", "Bearer full-secret2", "Bearer ", "Basic full-secret", "full-secret"] {
        assert_eq!(with(wrong).get("/index").header("www-authenticate"), "Bearer", "{wrong}");
    }
    server.get("/index?key=full-secret").problem(401, "unauthorized");

    // Every route of the document, so that a new one cannot be left open.
    let document = server.get("/openapi.json").json(200);
    for (route, methods) in document["paths"].as_object().unwrap().iter().filter(|(route, _)| *route != "/health") {
        let path = route.replace("{id}", "x").replace("{word}", "A");
        for method in methods.as_object().unwrap().keys().map(|method| method.to_uppercase()) {
            server.send(&method, &path, "").problem(401, "unauthorized");
            let writes =
                matches!(&*method, "PUT" | "DELETE") || (method == "POST" && matches!(&*path, "/index" | "/demo"));
            assert_eq!(reader.send(&method, &path, "").status == 403, writes, "{method} {path}");
        }
    }
    assert_eq!(server.get("/health").json(200)["key_required"], true);
    assert!(server.log().contains("status=401") && !server.log().contains("secret"));
}

#[test]
fn without_a_key_another_site_is_refused() {
    let server = Server::start(&[]);
    let refused = [
        ("Origin", "https://other.example"),
        ("Origin", "null"),
        ("Origin", "http://127.0.0.1:1"),
        ("Host", "other.example"),
        ("Host", "localhost.other.example:8080"),
        ("Host", "127.0.0.1.other.example"),
        ("Sec-Fetch-Site", "cross-site"),
    ];
    for (name, value) in refused {
        let client = server.with_header(name, value);
        client.get("/index").problem(403, "forbidden");
        client.send("PUT", "/index/x", TINY).problem(403, "forbidden");
    }
    let own = format!("http://{}", server.address);
    for (name, value) in [("Origin", &*own), ("Host", "LOCALHOST:8080"), ("Host", "[::1]:8080"), ("Host", "[::1]")] {
        let reply = server.with_header(name, value).get("/index");
        assert_eq!((reply.json(200)["total"].as_u64(), reply.header("access-control-allow-origin")), (Some(0), ""));
    }
}

#[test]
fn origins_and_hosts_can_be_let_in() {
    let server = Server::start(&["--cors-origins", "https://lab.example", "--allowed-hosts", "genomes.example"]);
    let lab = server.with_header("Origin", "https://lab.example");
    let preflight = lab.with_header("Access-Control-Request-Method", "PUT").send("OPTIONS", "/index/x", "");
    assert!(preflight.status == 200 && preflight.header("access-control-allow-methods").contains("PUT"));
    assert_eq!(lab.get("/index/x").header("access-control-allow-origin"), "https://lab.example");
    server.with_header("Origin", "https://other.example").get("/index").problem(403, "forbidden");
    server.with_header("Host", "genomes.example:443").get("/index").json(200);
}

#[test]
fn listening_beyond_loopback_needs_a_key_or_a_waiver() {
    let folder = tempfile::tempdir().unwrap();
    let missing = folder.path().join("missing");
    // The missing folder stops a server that has passed the check, before it opens a port.
    let serve = |extra: &[&str]| {
        let start = ["serve", "--listen", "0.0.0.0:0", "--index-folder", missing.to_str().unwrap()];
        oddmer(&[&start, extra].concat()).failed(2)
    };
    assert!(serve(&[]).contains("needs a key"));
    assert!(serve(&["--api-key", ""]).contains("needs a key"));
    assert!(serve(&["--allow-no-key=false"]).contains("needs a key"));
    for extra in [&["--allow-no-key"][..], &["--api-key", "k"], &["--read-key", "k"]] {
        assert!(serve(extra).contains("index_folder: cannot read"));
    }
}
