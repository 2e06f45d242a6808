use serde_json::json;

use crate::support::{Server, oddmer};

#[test]
fn the_route_and_the_command_give_the_same_race() {
    let server = Server::start(&[]);
    let request = json!({"words": ["THH", "HHH"], "model": {"alphabet": "HT"}, "within": [3], "quantiles": ["1/4"], "exact": true});
    let reply = server.post("/waiting-time", &request).json(200);
    assert_eq!(
        reply["exact"],
        json!({
            "mean": "7", "variance": "22", "moments": ["7", "71"], "first": ["7/8", "1/8"],
            "mean_given_first": ["53/7", "3"], "within": ["1/4"], "quantiles": ["3"],
        })
    );
    let flags = ["wait", "THH", "HHH", "--alphabet", "HT", "--within", "3", "--quantiles", "1/4", "--exact", "--json"];
    assert_eq!(oddmer(&flags).json(), reply);
}

#[test]
fn a_long_decimal_in_json_is_read_exactly() {
    let server = Server::start(&[]);
    let body = r#"{"words": ["a"], "exact": true, "model": {"letters": {"a": 0.1000000000000000000001, "b": 0.8999999999999999999999}}}"#;
    let reply = server.with_header("content-type", "application/json").send("POST", "/waiting-time", body).json(200);
    assert_eq!(reply["exact"]["mean"], "10000000000000000000000/1000000000000000000001");
}

#[test]
fn bad_requests_are_problems() {
    let server = Server::start(&[]);
    let never = json!({"words": ["ab"], "model": {"letters": {"a": 1, "b": 0}}});
    assert!(server.post("/waiting-time", &never).problem(422, "unreachable").contains("can never occur"));
    server.post("/waiting-time", &json!({"words": ["AC"], "moments": 1000})).problem(422, "limit_exceeded");
    server.post("/waiting-time", &json!({"words": ["AC"], "length": 9})).problem(400, "invalid_parameter");
    server.post("/waiting-time", &json!({"words": ["AC"], "within": ["soon"]})).problem(400, "invalid_parameter");
    server.post("/waiting-time", &json!({"words": ["AX"]})).problem(400, "invalid_word");
    server.post("/index/none/waiting-time", &json!({"words": ["AC"]})).problem(404, "not_found");
}

#[test]
fn heavy_work_stops_at_the_deadline() {
    let server = Server::start(&["--compute-seconds", "0.05"]);
    let heavy = json!({"words": ["A".repeat(500_000)], "moments": 100});
    server.post("/waiting-time", &heavy).problem(422, "deadline_exceeded");
}
