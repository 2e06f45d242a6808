use std::fs;

use serde_json::json;

use crate::samples::*;
use crate::support::{Server, command};

#[test]
fn replicas_follow_a_folder_and_write_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let file = |name: &str| folder.path().join(name);
    build(TINY, &file("a.odm"));
    let start = || Server::spawn(command().current_dir(folder.path()).args(["serve", "--index-folder", "."]));
    let replicas = [start(), start()];
    let counts = |id: &str| {
        // A file is looked at no more than once in a millisecond.
        std::thread::sleep(std::time::Duration::from_millis(2));
        replicas.each_ref().map(|replica| served_count(replica, id, "GATTACA"))
    };
    assert_eq!(counts("a"), [2, 2]);
    replicas[0].get("/index/b").problem(404, "not_found");
    build(">b\nGATTACA\n", &file("b.odm"));
    assert_eq!(counts("b"), [1, 1]);
    build(">a\nGATTACAGATTACAGATTACA\n", &file("a.odm"));
    assert_eq!(counts("a"), [3, 3]);
    fs::copy(file("b.odm"), file("a.odm")).unwrap();
    assert_eq!(counts("a"), [1, 1]);
    assert_eq!(files_in(folder.path()).len(), 2);

    let server = &replicas[0];
    assert_eq!(server.get("/collection/all").json(200)["indexes"], json!(["a", "b"]));
    fs::write(file("some.collection"), "\u{feff}# mine\r\nb\r\n\r\na # last\r\n").unwrap();
    assert_eq!(server.get("/collection/some").json(200)["indexes"], json!(["b", "a"]));
    assert_eq!(server.get("/collection").json(200)["collections"][1], json!({"id": "some", "size": 2}));

    fs::remove_file(file("a.odm")).unwrap();
    fs::write(file("bad.odm"), "not an index").unwrap();
    fs::write(file(".c.odm.x.tmp"), "half").unwrap();
    server.poll("/index/a", |reply| reply.status == 404);
    let list = server.get("/index").json(200);
    assert_eq!((&list["total"], &list["indexes"][0]["letters"]), (&json!(2), &json!(7)));
    assert_eq!(list["indexes"][1]["error"]["code"], "damaged_index");

    assert!(server.send("PUT", "/index/c", TINY).problem(403, "forbidden").contains("read-only"));
    server.delete("/index/b").problem(403, "forbidden");
    assert_eq!(server.get("/job").json(200)["jobs"], json!([]));
    assert_eq!(server.get("/health").json(200)["read_only"], true);
}
