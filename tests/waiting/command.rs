use crate::support::{oddmer, oddmer_with_input};

#[test]
fn a_pipe_gets_one_row_for_each_number() {
    let table = oddmer(&["wait", "HH", "--alphabet", "HT", "--comparisons", "--within", "2,3", "--exact"]).ok();
    let rows = [
        "quantity\tword\tat\tvalue\texact",
        "mean\t\t\t6\t6",
        "variance\t\t\t22\t22",
        "moment\t\t1\t6\t6",
        "moment\t\t2\t58\t58",
        "within\t\t2\t0.25\t1/4",
        "within\t\t3\t0.375\t3/8",
        "comparison_moment\t\t1\t7\t7",
        "comparison_moment\t\t2\t85\t85",
    ];
    assert_eq!(table.lines().collect::<Vec<_>>(), rows);
}

#[test]
fn every_way_to_give_a_model_and_words_agrees() {
    let folder = tempfile::tempdir().unwrap();
    let file = |name: &str, text: &str| {
        std::fs::write(folder.path().join(name), text).unwrap();
        folder.path().join(name).to_str().unwrap().to_owned()
    };
    let document = r#"{"letters": {"A": 0.3, "C": 0.2, "G": 0.2, "T": 0.3}}"#;
    let (json, meme) =
        (file("model.json", document), file("model.bg", "# order 0\r\nA 0.3\r\nC 0.2\r\nG 0.2\r\nT 0.3\r\n"));
    for model in [
        ["--letters", "A=0.3, C=1/5,G=.2,T=3e-1"],
        ["--model", document],
        ["--model", &json],
        ["--meme", &meme],
        ["--model", &meme],
    ] {
        let flags = ["wait", "TAA", "--words-file", "-", "--exact", "--json", model[0], model[1]];
        assert_eq!(oddmer_with_input(&flags, b"uag\nTGA\n").json()["exact"]["mean"], "1000/63");
    }
}

#[test]
fn bad_data_and_bad_usage_have_their_exit_codes() {
    assert!(oddmer(&["wait", "ab", "--letters", "a=1,b=0"]).failed(1).contains("can never occur"));
    assert!(oddmer(&["wait", "AC", "--model", "m2"]).failed(1).contains("needs an index"));
    assert!(oddmer(&["wait", "AC", "--quantiles", "95"]).failed(2).contains("below 1"));
    oddmer(&["wait", "AC", "--letters", "A"]).failed(2);
    oddmer(&["wait"]).failed(2);
}
