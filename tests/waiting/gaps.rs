use serde_json::{Value, json};

use crate::support::Server;

fn random_dna(seed: u64, length: usize) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..length).map(|_| ['A', 'C', 'G', 'T'][random.usize(..4)]).collect()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

/// The gaps between the ends of `members`, by plain search in each segment.
fn listed_gaps(segments: &[&str], members: &[&str]) -> Vec<u64> {
    let mut gaps = Vec::new();
    for segment in segments {
        let ends: Vec<usize> =
            (1..=segment.len()).filter(|&end| members.iter().any(|word| segment[..end].ends_with(word))).collect();
        gaps.extend(ends.windows(2).map(|pair| (pair[1] - pair[0]) as u64));
    }
    gaps
}

#[test]
fn gaps_are_those_of_a_plain_search_and_fit_their_law() {
    let (server, text) = (Server::start(&[]), random_dna(1, 200_000));
    let segments = [&text[..90_000], &text[90_000..150_000], &text[150_000..]];
    server.upload("random", format!(">one\n{}NNN{}\n>two\n{}\n", segments[0], segments[1], segments[2]));
    // The first two are frequent enough to be found by reading the text, and the others through the tree.
    for (words, strand, members, mean) in [
        (json!(["AA"]), "forward", &["AA"][..], "16"),
        (json!(["CG", "ACG", "TTT"]), "forward", &["CG", "TTT"], "64/5"),
        (json!(["GANTC"]), "both", &["GAATC", "GACTC", "GAGTC", "GATTC"], "256"),
        (json!(["AAAA", "CAAAA"]), "both", &["AAAA", "TTTT", "TTTTG"], "1024/9"),
    ] {
        let request = json!({"words": words, "strand": strand, "model": "uniform", "exact": true});
        let reply = server.post("/index/random/waiting-time", &request).json(200);
        let (gaps, listed) = (&reply["gaps"], listed_gaps(&segments, members));
        let count = listed.len() as f64;
        let average = listed.iter().sum::<u64>() as f64 / count;
        let variance = listed.iter().map(|&gap| (gap as f64 - average).powi(2)).sum::<f64>() / (count - 1.0);
        assert_eq!((number(&gaps["count"]), number(&gaps["observed_mean"])), (count, average));
        assert!((number(&gaps["observed_variance"]) / variance - 1.0).abs() < 1e-12);
        // Kac: the mean gap is 1 over the chance that a word ends at a given place.
        assert_eq!(reply["exact"]["gaps"]["expected_mean"], mean);
        assert!((number(&gaps["expected_variance"]) / variance - 1.0).abs() < 0.25);

        let bins = gaps["histogram"].as_array().unwrap();
        for bin in bins {
            let range = bin["from"].as_u64().unwrap()..=bin["to"].as_u64().unwrap_or(u64::MAX);
            assert_eq!(bin["observed"], listed.iter().filter(|gap| range.contains(gap)).count());
            assert!(
                (number(&bin["observed"]) - number(&bin["expected"])).abs()
                    < 5.0 * number(&bin["expected"]).sqrt() + 1.0,
                "{bin}"
            );
        }
        for side in ["observed", "expected"] {
            assert!((bins.iter().map(|bin| number(&bin[side])).sum::<f64>() - count).abs() < 1e-6);
        }
    }
}

#[test]
fn few_occurrences_and_short_segments_are_said_to_be_so() {
    let server = Server::start(&[]);
    server.upload("reads", ">a\nGATCAAGATC\n>b\nTTGATCTT\n>c\nGATC\n");
    let reply = server.post("/index/reads/waiting-time", &json!({"words": ["GATC"]})).json(200);
    assert_eq!((&reply["observed"], &reply["gaps"]["count"]), (&json!([4]), &json!(1)));
    assert_eq!((&reply["gaps"]["observed_mean"], &reply["gaps"]["observed_variance"]), (&json!(6.0), &Value::Null));
    assert!(reply["warnings"][0].as_str().unwrap().starts_with("3 of the 4 occurrences"));
    // The index has 6 A, 4 C, 4 G and 8 T, and the word has no border.
    assert!((number(&reply["mean"]) / (22f64.powi(4) / 768.0) - 1.0).abs() < 1e-12);

    let absent = server.post("/index/reads/waiting-time", &json!({"words": ["CCCC"]})).json(200);
    assert_eq!((&absent["gaps"]["observed_mean"], &absent["gaps"]["histogram"]), (&Value::Null, &json!([])));
    server.post("/index/reads/waiting-time", &json!({"words": ["CCCC"], "model": "m1"})).problem(422, "unreachable");
}
