use crate::support::{Server, command, oddmer};

#[test]
fn a_flag_wins_over_a_variable_and_a_variable_over_the_file() {
    let folder = tempfile::tempdir().unwrap();
    let text = "# mine\r\ndata = 'here'\r\napi_key = \"file\"\r\nmax_letters = 1_000\r\nidle_seconds = 9.5\r\n";
    let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    std::fs::write(folder.path().join("oddmer.toml"), utf16).unwrap();
    for winner in ["file", "variable", "flag"] {
        let mut serve = command();
        serve.current_dir(folder.path()).args(["serve", "--config", "oddmer.toml"]).env("ODDMER_API_KY", "typo");
        if winner != "file" {
            serve.env("ODDMER_API_KEY", "variable");
        }
        if winner == "flag" {
            serve.args(["--api-key", "flag"]);
        }
        let server = Server::spawn(&mut serve);
        for key in ["file", "variable", "flag"] {
            let status = server.with_header("Authorization", &format!("Bearer {key}")).get("/index").status;
            assert_eq!(status == 200, key == winner);
        }
        assert!(server.log().contains("ODDMER_API_KY"));
    }
    assert!(folder.path().join("here/catalog.sqlite").exists());
}

#[test]
fn a_bad_setting_is_refused_with_its_place_and_without_its_value() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let cases = [
        ("\n\nmax_leters = 5", "line 3: max_leters: there is no such setting"),
        ("max_letters = 'secret'", "line 1: max_letters: expected a size"),
        ("build_slots = 0", "line 1: build_slots: expected a whole number"),
        ("idle_seconds = nan", "line 1: idle_seconds: expected a number of seconds"),
        ("api_key = 'secret word'", "line 1: api_key: expected ASCII"),
        ("#\napi_key = \u{201c}secret\u{201d}", "line 2"),
        ("api_key = 'secret'\napi_key = 'secret'", "line 2"),
        ("[server]\napi_key = 'secret'", "line 1: server: the file has no sections"),
        ("api_key = 'secret'\nread_key = 'secret'", "are the same"),
        ("cors_origins = ['https://lab.example/']", "with no path"),
    ];
    for (text, cause) in cases {
        std::fs::write(file.path(), text).unwrap();
        let message =
            oddmer(&["health", "--listen", "127.0.0.1:0", "--config", file.path().to_str().unwrap()]).failed(2);
        assert!(message.contains(cause) && !message.contains("secret"), "{message}");
    }
    assert!(oddmer(&["serve", "--config", "missing.toml"]).failed(2).contains("missing.toml"));
    assert!(oddmer(&["serve", "--listen", "8080"]).failed(2).contains("127.0.0.1:8080"));
    assert!(oddmer(&["serve", "--max-letters", "lots"]).failed(2).contains("--max-letters"));
}
