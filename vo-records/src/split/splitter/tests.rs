use quickcheck::{Gen, QuickCheck};

use super::*;

#[derive(Default)]
struct Log {
    keeps_going: bool,
    records: Vec<String>,
    events: Vec<String>,
}

impl Visitor for Log {
    fn record(&mut self, value: Value, text: &str, mut place: impl FnMut() -> Location) -> Result {
        self.records.push(value.to_string());
        self.events.push(format!("{} {text}", place()));
        Ok(())
    }

    fn error(&mut self, error: Error) -> Result {
        self.records.push("!".into());
        self.events.push(format!("{error:?}"));
        self.keeps_going.then_some(()).ok_or(error)
    }
}

fn split(text: &[u8], block_bytes: usize, max_input: usize, keeps_going: bool) -> Log {
    let mut splitter = Splitter::new(max_input, keeps_going);
    let mut log = Log {
        keeps_going,
        ..Log::default()
    };
    let mut blocks = text.chunks(block_bytes);
    let fed = blocks.try_for_each(|block| splitter.feed(Reader::new(), block, &mut log));
    let ended = fed.and_then(|()| splitter.end_input(Reader::new(), None, &mut log));
    assert!(ended.is_ok() || !keeps_going);
    log
}

#[rustfmt::skip]
const PIECES: &[&[u8]] = &[
    b"{\"a\":1}", b"{\"a\":1}\n", b"[1,2]\n", b"{\n  \"a\": [\n    1\n  ]\n}\n", b"\"}{\"", b"12", b"true", b"tru",
    b"\n", b"\n", b"\r\n", b" ", b"  ", b"{", b"}", b"[", b"]", b",", b":", b"\"", b"\\", b"{\"a\":", b"NaN", b"//",
    b"\"\\ud83d\\ude00\"", b"\"\\ud83d\"", b"\"\xc3\xa9\"", b"\xe9", b"\xf0\x9f", b"\xef\xbb\xbf", b"-", b"1e", b".",
    &[b'7'; 150], &[b' '; 150],
];

#[test]
fn where_the_text_is_cut_changes_nothing() {
    fn law(choices: Vec<u8>, block_bytes: u8, is_tight: bool, keeps_going: bool) {
        let piece = |&choice: &u8| PIECES[usize::from(choice) % PIECES.len()];
        let text = Vec::from_iter(choices.iter().flat_map(piece).copied());
        let max_input = if is_tight { 20 } else { 1 << 20 };
        let whole = split(&text, usize::MAX, max_input, keeps_going).events;
        for block_bytes in [1, usize::from(block_bytes) + 2] {
            let cut = split(&text, block_bytes, max_input, keeps_going).events;
            assert_eq!(cut, whole, "{}", text.escape_ascii());
        }
    }
    let mut check = QuickCheck::new()
        .rng(Gen::from_size_and_seed(24, 1))
        .tests(3000);
    check.quickcheck(law as fn(_, _, _, _));
}

#[test]
fn only_the_malformed_record_is_lost() {
    for (text, records) in [
        ("[1]\n[2,\n[3]\n[4]", "[1] ! [3] [4]"),
        ("{\"a\":\n{\"a\":2}\n", "! {\"a\":2}"),
        ("{\"a\":[\n{\"a\":\n{\"a\":3}\n", "! ! {\"a\":3}"),
        ("{\n{\"a\":2}\n", "! {\"a\":2}"),
        ("[\"cut\n[2]\n", "! [2]"),
        ("[1,\n2\n3\n", "! 2 3"),
        ("oops [1]\n\n  [2]\n", "! [2]"),
        ("[1][NaN][3]\n[4]", "[1] ! [3] [4]"),
        ("[[1][2][3]]\n[4]", "! [4]"),
        ("[x,\"][2]\"]\n[4]", "! [4]"),
        (
            "{\n  \"a\": NaN,\n  \"b\": [\n    {},\n    {}\n  ]\n}\n{\n}",
            "! {}",
        ),
        ("[\n  NaN\n][\n  2\n]", "! [2]"),
        (
            "{\n  \"a\": [\n    1,\n{\n  \"b\": 2\n}\n[3]",
            "! {\"b\":2} [3]",
        ),
        ("{\n\"a\": NaN,\n\"b\": 1\n}\n[2]", "! [2]"),
        ("[\n{\"a\":1},\n{\"a\":NaN},\n{\"a\":3}\n]\n[4]", "! [4]"),
        ("[1]\n\u{feff}[2]", "[1] [2]"),
    ] {
        let log = split(text.as_bytes(), 5, 1 << 20, true);
        assert_eq!(log.records.join(" "), records, "{text:?}");
    }
}

#[test]
fn a_record_that_is_too_long_is_skipped_without_being_held() {
    let mut splitter = Splitter::new(1000, true);
    let mut log = Log {
        keeps_going: true,
        ..Log::default()
    };
    let middle = std::iter::repeat_n(&b"1234,"[..], 10_000);
    for block in [&b"[1]\n["[..]]
        .into_iter()
        .chain(middle)
        .chain([&b"5]\n[2]\n"[..]])
    {
        splitter.feed(Reader::new(), block, &mut log).unwrap();
        assert!(splitter.unfinished.len() < 2000);
    }
    assert_eq!(log.records, ["[1]", "!", "[2]"]);
}

#[test]
fn a_long_record_is_read_a_few_times_and_handed_on_as_it_ends() {
    let text = format!("[{}0]", "{\"a\": \"]}{\\\"\"},\n".repeat(60_000));
    let (mut splitter, mut log) = (Splitter::new(1 << 30, false), Log::default());
    let (mut read, mut tried_length) = (0, 0);
    for block in text.as_bytes().chunks(4096) {
        splitter.feed(Reader::new(), block, &mut log).unwrap();
        if std::mem::replace(&mut tried_length, splitter.tried_length) != tried_length {
            read += tried_length;
        }
    }
    assert_eq!(log.events, [format!(":1:1 {text}")]);
    assert!(read < 2 * text.len(), "{read} bytes were read in vain");
}
