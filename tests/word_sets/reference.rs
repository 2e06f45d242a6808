//! Answers that were found by listing every text, outside oddmer.

use serde_json::{Value, json};

use crate::{ask, assert_near, fraction, list};

fn cases() -> Vec<Value> {
    let file: Value = serde_json::from_str(include_str!("../data/reference/word-sets.json")).unwrap();
    list(&file["cases"]).to_vec()
}

#[test]
fn moments_and_joint_laws_match() {
    for case in cases() {
        let mut body = json!({"words": case["words"], "model": case["model"], "length": case["length"]});
        let rounded = ask("moments", body.clone());
        for (word, mean) in list(&case["mean"]).iter().enumerate() {
            assert_near(&rounded["mean"][word], fraction(mean), 1e-15);
            for (other, covariance) in list(&case["covariance"][word]).iter().enumerate() {
                assert_near(&rounded["covariance"][word][other], fraction(covariance), 1e-15);
            }
        }
        body["exact"] = true.into();
        let exact = &ask("moments", body.clone())["exact"];
        assert_eq!((&exact["mean"], &exact["covariance"]), (&case["mean"], &case["covariance"]));
        body["joint"] = true.into();
        assert_eq!(ask("distribution", body)["exact"]["joint"], case["joint"]);
    }
}

#[test]
fn the_series_holds_the_joint_law() {
    for case in cases() {
        let reply = ask("generating-function", json!({"words": case["words"], "model": case["model"], "series": 9}));
        let last = list(&reply["series"]).iter().filter(|term| term["powers"][0] == 9);
        let outcome = |term: &Value| json!({"counts": list(&term["powers"])[1..], "probability": term["coefficient"]});
        assert_eq!(last.map(outcome).collect::<Value>(), case["joint"]);
    }
}
