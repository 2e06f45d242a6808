use super::*;
use crate::sequence::decode_text;
use crate::sequence::word_list::decode_words;

fn words(bytes: &[u8], literal: bool) -> Result<String> {
    let words = decode_words(&mut Trickle(bytes), literal)?;
    Ok(words.iter().map(|word| format!("{}:{}", word.line, word.text.escape_ascii())).collect::<Vec<_>>().join(" "))
}

#[test]
fn a_text_file_is_decoded() {
    let text = "a = \"é\"\nb = 2\n";
    for file in [
        format!("\u{feff}{text}").into_bytes(),
        text.replace('\n', "\r\n").into_bytes(),
        format!("{}\x1a", text.replace('\n', "\r")).into_bytes(),
        utf16(text, true),
        gzip(&utf16(&format!("\u{feff}{text}"), false)),
    ] {
        assert_eq!(decode_text(Trickle(&file), "in").unwrap(), text);
    }
}

#[test]
fn legacy_bytes_pass_only_in_comments() {
    assert_eq!(decode_text(&b"a = 1 # caf\xe9\n"[..], "in").unwrap(), "a = 1 # café\n");
    let error = decode_text(&b"\na = \"#caf\xe9\"\n"[..], "in").unwrap_err();
    assert_eq!(error.detail(), "in: line 2: the byte 0xe9 is not UTF-8; save the file as UTF-8");
}

#[test]
fn word_lists_are_read_as_people_write_them() {
    assert_eq!(words(b"# sites\r\n GAATTC \r\n\r\n\"ggcc\",,\r\nAC # caf\xe9", false).unwrap(), "2:GAATTC 4:ggcc 5:AC");
    assert_eq!(words(&utf16("\u{feff}>a, b\nGA\nAT TC\n;x\n>b\nAC\u{a0}\n", false), false).unwrap(), "1:GAATTC 5:AC");
    assert_eq!(words(b">a b\r\n\r\n# \xff\n", true).unwrap(), r"1:>a b 3:# \xff");
}

#[test]
fn an_ambiguous_word_list_is_refused() {
    for (file, start) in [
        ("AC\nGAATTC EcoRI\n", "line 2: \"GAATTC EcoRI\" is more than one word"),
        ("AC,GT\n", "line 1: "),
        ("AC\n>b\nGT\n", "line 2: a FASTA header after words"),
        (">a\n>b\nGT\n", "line 1: the FASTA record has no word"),
        ("# none\n", "the file has no words"),
    ] {
        let error = words(file.as_bytes(), false).unwrap_err();
        assert!(error.detail().starts_with(start), "{error}");
    }
}
