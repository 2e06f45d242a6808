use serde_json::json;

use crate::samples::*;
use crate::support::Server;

#[test]
fn a_job_goes_from_accepted_to_succeeded() {
    let server = Server::start(&[]);
    let reply = server.send("PUT", "/index/x", TINY);
    let job = server.finished(&reply.json(202));
    assert_eq!(reply.header("location"), job_path(&job));
    let fields = ["index", "status", "stage", "progress", "error"].map(|field| job[field].clone());
    assert_eq!(fields, [json!("x"), json!("succeeded"), json!(null), json!(1.0), json!(null)]);
    let times = ["created_at", "started_at", "finished_at"].map(|field| job[field].as_str().unwrap());
    assert!(times.is_sorted() && times.iter().all(|time| time.len() == "2000-01-01T00:00:00.000Z".len()));
    assert_eq!(server.get("/job?status=succeeded").json(200), json!({"total": 1, "jobs": [job]}));
    assert_eq!(server.get("/job?status=failed").json(200)["total"], 0);
    server.delete(&job_path(&job)).problem(409, "conflict");
}

#[test]
fn queries_go_on_during_a_build_and_jobs_can_be_canceled() {
    let data = tempfile::tempdir().unwrap();
    let server = Server::start_in(data.path(), &["--build-slots", "1"]);
    server.upload("old", TINY);
    let running = endless_job(&server, "old");
    let (dropped, kept) = (submit(&server, "dropped", TINY), submit(&server, "kept", TINY));
    assert_eq!(kept["status"], "queued");
    assert!(server.get("/index/kept").problem(404, "not_found").contains(&job_path(&kept)));
    server.send("PUT", "/index/kept", TINY).problem(409, "conflict");
    server.poll(&job_path(&running), |reply| reply.json(200)["progress"].as_f64() > Some(0.0));
    assert_eq!(served_count(&server, "old", "GATTACA"), 2);
    for job in [&dropped, &running, &running] {
        assert_eq!(server.delete(&job_path(job)).json(200)["status"], "canceled");
    }
    assert_eq!(server.finished(&kept)["status"], "succeeded");
    assert_eq!(served_count(&server, "old", "GATTACA"), 2);
    server.get("/index/dropped").problem(404, "not_found");
    assert_tidy(data.path(), 2);
}

#[test]
fn of_two_uploads_to_one_id_the_later_wins() {
    let server = Server::start(&[]);
    let jobs = [genome(3, 300_000), TINY.into()].map(|file| submit(&server, "x?replace=true", file));
    assert!(jobs.iter().all(|job| server.finished(job)["status"] == "succeeded"));
    assert_eq!(server.get("/index/x").json(200)["letters"], 16);
}

#[test]
fn old_jobs_are_forgotten_and_their_indexes_stay() {
    let server = Server::start(&["--job-history", "2"]);
    for id in ["a", "b", "c", "d", "e"] {
        server.upload(id, TINY);
    }
    let jobs = server.get("/job").json(200);
    assert_eq!(
        (&jobs["total"], &jobs["jobs"][0]["index"], &jobs["jobs"][2]["index"]),
        (&json!(3), &json!("e"), &json!("c"))
    );
    assert_eq!(served_count(&server, "a", "GATTACA"), 2);
}
