//! Files as people have them.

use crate::driver::{Folder, vo};

const DATA: &str = "{\"größe\": 1, \"name\": \"恵😀\"}\n{\"größe\": 2, \"name\": \"\"}\n";
const RULE: &str = "# größer\n[größe,\n name]\n";
const RESULTS: &str = "[1,\"恵😀\"]\n[2,\"\"]\n";

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

fn savings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let wide = [text, &marked].map(|t| [utf16(t, u16::to_le_bytes), utf16(t, u16::to_be_bytes)]);
    let mut all = wide.concat();
    all.push(
        marked
            .chars()
            .flat_map(|c| u32::from(c).to_le_bytes())
            .collect(),
    );
    let (crlf, spaced) = (text.replace('\n', "\r\n"), text.replace('\n', "\n\n \n"));
    all.extend([marked, crlf, spaced, text.trim_end().to_owned()].map(String::into_bytes));
    all
}

#[test]
fn data_and_programs_read_alike_however_they_were_saved() {
    let document = vo(&["compile", "--pretty", "-"], RULE).stdout;
    let programs = savings(RULE).into_iter().zip(savings(&document));
    for (data, (text, document)) in savings(DATA).into_iter().zip(programs) {
        vo(&["eval", RULE], &data).prints(RESULTS);
        let folder = Folder::new()
            .with("mes données", data)
            .with("a.vo", text)
            .with("a.json", document);
        folder
            .vo(&["run", "a.vo", "mes données"], "")
            .prints(RESULTS);
        folder
            .vo(&["run", "a.json", "mes données"], "")
            .prints(RESULTS);
    }
}

#[test]
fn names_may_be_escaped_and_files_joined_with_their_marks() {
    let escaped = DATA.replace('ö', r"\u00f6").replace("name", r"n\u0061me");
    vo(&["eval", RULE], escaped).prints(RESULTS);
    vo(&["eval", RULE], format!("\u{feff}{DATA}").repeat(2)).prints(&RESULTS.repeat(2));
}

#[test]
fn a_fault_is_named_with_its_place_even_where_the_rule_reads_nothing() {
    let faults: [(&[u8], &str, &str); 9] = [
        (b"\"caf\xe9\"}", "legacy code page", "2:19"),
        (b"// why\n1}", "comment", "2:15"),
        (b"[1,]}", "trailing comma", "2:17"),
        (b"'x'}", "single quotes", "2:15"),
        ("“x”}".as_bytes(), "curly quotes", "2:15"),
        (b"NaN}", "NaN", "2:15"),
        (br#""\ud83d"}"#, "lone surrogate", "2:16"),
        (b"[1, 2\n", "cut off", "2:20"),
        (b"\"\xf0\x9f", "cut off", "2:16"),
    ];
    for (value, cause, place) in faults {
        let record = ["\n{\"a\": 2, \"é\": ".as_bytes(), value].concat();
        let data = [br#"{"a": 1}"#, &record[..]].concat();
        let folder = Folder::new().with("data", data).with("program", record);
        let outcome = folder.vo(&["eval", "a", "data"], "");
        outcome
            .fails(2, &[cause, &format!("data:{place}\n")])
            .after("1\n");
        let outcome = folder.vo(&["run", "program", "-n"], "");
        outcome.fails(2, &[cause, &format!("program:{place}\n")]);
    }
}

#[test]
fn a_cut_off_line_is_blamed_and_not_the_next() {
    for cut in ["{\"a\":", "{\"a\":1,", "{\"a\":["] {
        let outcome = vo(&["eval", "a"], format!("{cut}\n{{\"a\":2}}\n{{\"a\":3}}\n"));
        outcome.fails(2, &["cut off", "<stdin>:1:"]).after("");
    }
    vo(&["eval", "a"], "{\"a\":\n{\"b\":NaN}}").fails(2, &["NaN", ":2:6", "starts on line 1"]);
}

#[test]
fn faults_in_utf16_have_their_places() {
    let mut lone = utf16("1\n\"a", u16::to_le_bytes);
    lone.extend([0x3d, 0xd8, b'"', 0]);
    vo(&["eval", "$"], lone)
        .fails(2, &["lone surrogate", ":2:3"])
        .after("1\n");
    let mut odd = utf16("1\n2\n", u16::to_be_bytes);
    odd.push(0);
    vo(&["eval", "$"], odd)
        .fails(2, &["cut off", ":3:1"])
        .after("1\n2\n");
}

#[test]
fn a_compressed_file_or_a_folder_is_called_what_it_is() {
    let folder = Folder::new()
        .with("a.gz", b"\x1f\x8b\x08\0\n1\n")
        .with("a.zip", b"PK\x03\x04\x14\0");
    for command in [&["eval", "$", "--keep-going"][..], &["run"]] {
        let run = |file| folder.vo(&[command, &[file]].concat(), "");
        run("a.gz").fails(2, &["a.gz", "gzip -dc"]).after("");
        run("a.zip").fails(2, &["a.zip", "unzip -p"]);
        run(".").fails(2, &["it is a folder"]);
    }
}
