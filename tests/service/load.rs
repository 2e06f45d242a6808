use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::samples::*;
use crate::support::Server;

const ROUNDS: usize = 20;

/// Tells the other threads to stop, even on a panic.
struct Stop<'a>(&'a AtomicBool);

impl Drop for Stop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}

/// The count, and the expectation under uniform letters, which tells the two genomes apart.
fn truth(fasta: &str, word: &str) -> (u64, u64) {
    let places = fasta.lines().nth(1).unwrap().len() + 1 - word.len();
    (naive_count(fasta, word), places as u64)
}

#[test]
fn no_answer_is_wrong_during_uploads_scans_and_deletes() {
    let data = tempfile::tempdir().unwrap();
    let server = Server::start_in(data.path(), &["--max-open-indexes", "2"]);
    let genomes = [genome(1, 20_000), genome(2, 30_000)];
    server.upload("steady", &genomes[0]);
    server.upload("replaced", &genomes[0]);
    let scan = |id: &str| server.get(&format!("/index/{id}/anomalies?max_length=5&max_e_value=50")).json(200);
    let quiet_scan = scan("steady");
    let words = ["A", "GC", "TAT", "GATC", "CCAGT", "GAATTC", "GCTGGTGG"];
    let truths = words.map(|word| genomes.each_ref().map(|fasta| truth(fasta, word)));
    let stopped = AtomicBool::new(false);

    let ask = |id: &str, allowed: &[usize]| {
        for (word, truths) in words.iter().zip(&truths) {
            let reply = server.get(&format!("/index/{id}/substring/{word}?model=uniform"));
            if id == "deleted" && reply.status == 404 {
                continue;
            }
            let report = reply.json(200);
            let places = report["expected"].as_f64().unwrap() * 4f64.powi(word.len() as i32);
            let answer = (report["count"].as_u64().unwrap(), places.round() as u64);
            assert!(allowed.iter().any(|&genome| truths[genome] == answer), "{id} {word}: {report}");
        }
    };
    let clients: [&(dyn Fn() + Sync); 4] =
        [&|| ask("steady", &[0]), &|| ask("replaced", &[0, 1]), &|| ask("deleted", &[1]), &|| {
            assert_eq!(scan("steady"), quiet_scan)
        }];
    std::thread::scope(|scope| {
        let _stop = Stop(&stopped);
        for client in clients {
            let stopped = &stopped;
            scope.spawn(move || {
                while !stopped.load(Relaxed) {
                    client();
                    // Builds yield to queries, and would starve on a machine with few cores.
                    std::thread::sleep(std::time::Duration::from_millis(5));
                }
            });
        }
        for round in 1..=ROUNDS {
            let job = submit(&server, "deleted", &genomes[1]);
            server.upload("replaced?replace=true", &genomes[round % 2]);
            ask("replaced", &[round % 2]);
            assert_eq!(server.finished(&job)["status"], "succeeded");
            assert_eq!(server.delete("/index/deleted").status, 204);
            server.get("/index/deleted").problem(404, "not_found");
        }
    });
    assert_tidy(data.path(), 2);
    assert!(!server.log().contains("ERROR"));
}
