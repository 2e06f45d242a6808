//! The routes and the commands, with and without an index.

use serde_json::json;

use crate::distributions::binomial;
use crate::support::{ECOLI, LAMBDA, Server, oddmer};
use crate::{ask, assert_near, list};

#[test]
fn the_library_the_server_and_the_commands_agree() {
    let server = Server::start(&[]);
    let words = ["aab", "aa", "--letters", "a=1/3,b=2/3", "--json"];
    for (route, command, mut body) in [
        ("generating-function", &["gf", "--series", "3", "--languages=false"][..], json!({"series": 3})),
        (
            "moments",
            &["moments", "--length", "9", "--mixed", "2,1", "--mixed", "0,1", "--exact"],
            json!({"length": 9, "mixed": [[2, 1], [0, 1]], "exact": true}),
        ),
        (
            "distribution",
            &["distribution", "--length", "9", "--observed", "3", "--joint"],
            json!({"length": 9, "observed": 3, "joint": true}),
        ),
    ] {
        (body["words"], body["model"]) = (json!(["aab", "aa"]), json!({"letters": {"a": "1/3", "b": "2/3"}}));
        let reply = ask(route, body.clone());
        assert_eq!(server.post(&format!("/{route}"), &body).json(200), reply);
        assert_eq!(oddmer(&[command, &words].concat()).json(), reply);
        server.post(&format!("/index/absent/{route}"), &body).problem(404, "not_found");
        body["colour"] = 1.into();
        assert!(server.post(&format!("/{route}"), &body).problem(400, "invalid_parameter").contains("colour"));
    }
}

#[test]
fn the_commands_print_tables() {
    let run = |arguments: &str| oddmer(&arguments.split(' ').collect::<Vec<_>>()).ok();
    let function = run("gf HT --alphabet HT --weights count --correlations");
    assert_eq!(
        function,
        "quantity\tword\twith\tvalue\nvariable\tHT\t\tx1\nfunction\t\t\t1/(1 - 2*z + z**2 - z**2*x1)\ncorrelation\tHT\tHT\t{ε}\n"
    );
    let moments = run("moments H --alphabet HT --length 3 --exact");
    assert!(
        moments.contains("mean\tH\t\t1.5\t3/2\ncovariance\tH\tH\t0.75\t3/4\nmean_per_letter\tH\t\t0.5\t1/2\n"),
        "{moments}"
    );
    let law = run("distribution HH --alphabet HT --length 3 --observed 1 --max-count 1");
    let rows =
        "probability\t0\t0.625\nprobability\t1\t0.25\np_beyond\t1\t0.125\np_at_least\t1\t0.375\np_at_most\t1\t0.875\n";
    assert_eq!(law, format!("quantity\tcount\tvalue\n{rows}"));
    assert!(oddmer(&["distribution", "GATC"]).failed(2).contains("--length"));
    assert!(oddmer(&["moments", "GATC", "GATC"]).failed(1).contains("repeated"));
}

#[test]
fn an_index_gives_its_segments_its_model_and_its_counts() {
    let server = Server::start(&[]);
    server.upload("tiny", ">one\nAACGNNAAAC\n>two\nGTAA\n");
    let post = |route: &str, body| server.post(&format!("/index/tiny/{route}"), &body).json(200);

    // A has the chance 7/12, and three segments of 4 letters hold AA in 9 places.
    let moments = post("moments", json!({"words": ["AA"], "exact": true}));
    assert_eq!(
        (&moments["observed"], &moments["segments"], &moments["exact"]["mean"]),
        (&json!([4]), &json!(3), &json!(["49/16"]))
    );
    let z = (4.0 - 49.0 / 16.0) / moments["covariance"][0][0].as_f64().unwrap().sqrt();
    assert_near(&moments["z"][0], z, 1e-14);
    assert_near(&moments["joint_test"]["statistic"], z * z, 1e-14);
    assert!(post("moments", json!({"words": ["AA"], "length": 100})).get("joint_test").is_none());

    // The four letters add up to the length, so this is Pearson's test with three degrees of freedom.
    let test = &post("moments", json!({"words": ["A", "C", "G", "T"], "model": "uniform"}))["joint_test"];
    assert_near(&test["statistic"], (16.0 + 1.0 + 1.0 + 4.0) / 3.0, 1e-13);
    assert_eq!(test["degrees_of_freedom"], 3);
    assert_near(&test["p_value"], 0.061_999_09, 1e-5);

    let law = post("distribution", json!({"words": ["AAAC"], "model": "uniform", "exact": true, "max_count": 3}));
    assert_eq!((&law["observed"], &law["exact"]["p_at_least"]), (&json!(1), &json!("195841/16777216")));
    let function = post("generating-function", json!({"words": ["A"]}));
    assert_eq!((&function["text"], &function["observed"]), (&json!("1/(1 - 5*z/12 - 7*z*x1/12)"), &json!([7])));
}

#[test]
fn lambda_gives_its_published_p_value() {
    let reply =
        oddmer(&["distribution", "GCTGG", "--strand", "both", "--index", LAMBDA, "--model", "uniform", "--json"])
            .json();
    assert_eq!(reply["observed"], 210);
    assert_near(&reply["p_at_least"], 2.090_885e-24, 3e-7);
}

#[test]
#[ignore = "needs the E. coli genome of ragout-examples"]
fn the_law_of_chi_in_e_coli_has_the_moments_that_it_should() {
    let server = Server::start(&[]);
    server.upload("ecoli", std::fs::read(ECOLI).unwrap());
    for model in ["m0", "m2"] {
        let body = json!({"words": ["GCTGGTGG"], "model": model});
        let [law, moments] =
            ["distribution", "moments"].map(|route| server.post(&format!("/index/ecoli/{route}"), &body).json(200));
        let chances = || list(&law["probabilities"]).iter().map(|chance| chance.as_f64().unwrap_or(0.0)).zip(0..);
        let mean: f64 = chances().map(|(chance, count)| chance * f64::from(count)).sum();
        assert_near(&moments["mean"][0], mean, 1e-11);
        assert_near(
            &moments["covariance"][0][0],
            chances().map(|(chance, count)| chance * (f64::from(count) - mean).powi(2)).sum(),
            1e-10,
        );
        assert_eq!(law["observed"], 499);
        assert_near(&law["p_at_least"], chances().skip(499).map(|pair| pair.0).sum(), 1e-10);
    }
}

#[test]
fn many_short_segments_are_independent_trials() {
    // A read of 4 letters is GATC or it is not, so the count is binomial.
    let server = Server::start(&[]);
    server.upload("reads", ">r\nGATC\n".repeat(1000) + &">r\nGGCC\n".repeat(199_000));
    let body = json!({"words": ["GATC"], "model": "uniform"});
    let [law, moments] =
        ["distribution", "moments"].map(|route| server.post(&format!("/index/reads/{route}"), &body).json(200));
    assert_eq!((&law["segments"], &law["observed"]), (&json!(200_000), &json!(1000)));
    assert_near(&law["log10_p_at_least"], binomial(200_000, 1.0 / 256.0, 1000..2000), 1e-9);
    assert_near(&moments["covariance"][0][0], 200_000.0 * 255.0 / 65_536.0, 1e-15);
}
