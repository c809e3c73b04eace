//! Each common mistake is named, at its place.

use vo_value::json::{Error, ErrorKind, Reader};

#[track_caller]
fn error(bytes: impl AsRef<[u8]>) -> Error {
    crate::error_within(Reader::new(), bytes)
}

#[test]
fn mistakes_are_named_at_their_offset() {
    for (text, offset, cause) in [
        ("[1, // one\n2]", 4, "a comment"),
        ("/* x */ 1", 0, "a comment"),
        ("{\"a\": 1} # x", 9, "a comment"),
        ("[1, ]", 2, "a trailing comma"),
        ("{\"a\": 1,\n}", 7, "a trailing comma"),
        ("['a']", 1, "single quotes"),
        ("{'a': 1}", 1, "single quotes"),
        ("{“a”: 1}", 1, "curly quotes"),
        (
            "{größe: 1}",
            1,
            "unquoted name is not allowed in JSON; write \"größe\"",
        ),
        ("[NaN]", 1, "NaN is not a JSON number"),
        ("[-Infinity]", 2, "Infinity is not a JSON number"),
        ("[True]", 1, "write true"),
        ("{\"a\": None}", 6, "write null"),
        ("[paid]", 1, "needs double quotes"),
        (r#"["\ud83d"]"#, 2, r"\ud83d is a lone surrogate"),
        (r#"["\ud83d\u0041"]"#, 2, "lone surrogate"),
        (r#"{"\ude00\ud83d": 1}"#, 2, "lone surrogate"),
        ("[\"a\tb\"]", 3, "control character U+0009; write \\u0009"),
        ("[\"a\nb\"]", 3, "line break"),
        (r#"["C:\docs"]"#, 5, "a backslash before `d`"),
        (r#"["\u12g4"]"#, 6, "hexadecimal"),
        ("[007]", 1, "leading zero"),
        ("[.5]", 1, "cannot start with `.`"),
        ("[1.]", 3, "expected a digit, found `]`"),
        ("[1 2]", 3, "expected `,` or `]`, found `2`"),
        ("{\"a\": 1]", 7, "expected `,` or `}`"),
        ("{\"a\" 1}", 5, "expected `:`"),
        ("1 2", 2, "the end of the text"),
        ("[\u{a0}]", 1, "U+00A0"),
    ] {
        let error = error(text);
        assert_eq!(
            (error.kind(), error.offset()),
            (ErrorKind::Syntax, offset),
            "{text}: {error}"
        );
        assert!(error.cause().contains(cause), "{text}: {error}");
    }
}

#[test]
fn other_formats_are_named() {
    for (bytes, cause) in [
        (&b"[\"caf\xe9\"]"[..], "legacy code page"),
        (b"\xff\xfe[\0]\0", "UTF-16"),
        (b"\xfe\xff\0[\0]", "UTF-16"),
        (b"[\0]\0", "UTF-16LE"),
        (b"\0[\0]", "UTF-16BE"),
        (b"[\0\0\0]\0\0\0", "UTF-32"),
        (b"\x1f\x8b\x08\0", "gzip"),
        (b"PK\x03\x04\x14\0", "unzip"),
        (b"\x28\xb5\x2f\xfd\x04", "zstd"),
        (b"\xfd7zXZ\0\0", "xz"),
        (b"BZh91AY&SY", "bzip2"),
    ] {
        let error = error(bytes);
        assert_eq!(error.kind(), ErrorKind::Encoding, "{error}");
        assert!(error.cause().contains(cause), "{error}");
    }
}

#[test]
fn every_proper_prefix_is_cut_off() {
    let text = r#"{"é😀": [true, false, null, -1.5e+3, "\n\ud83d\ude00"], "b" : {}}"#;
    for end in 1..text.len() {
        assert_eq!(
            error(&text.as_bytes()[..end]).kind(),
            ErrorKind::CutOff,
            "{end}"
        );
    }
}

#[test]
fn white_space_alone_is_empty() {
    for text in ["", " \r\n\t", "\u{feff}"] {
        assert_eq!(error(text).kind(), ErrorKind::Empty);
    }
}

#[test]
fn columns_count_characters() {
    let found = error("[\r\n\"é😀\", ?]");
    assert_eq!((found.line(), found.column(), found.offset()), (2, 7, 13));
    assert_eq!(
        found.to_string(),
        "line 2, column 7: expected a value, found `?`"
    );
    let after_mark = error("\u{feff}[?]");
    assert_eq!((after_mark.column(), after_mark.offset()), (2, 4));
}
