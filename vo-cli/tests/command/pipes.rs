//! Input that is slow, and output that is closed or full.

use std::io::Write;

use crate::driver::Dialogue;

/// Enough records, each answered with 0, for the threads to have started.
fn warm_up(dialogue: &mut Dialogue) {
    let record = format!("{{\"n\": 0, \"pad\": \"{}\"}}\n", "x".repeat(5000));
    for _ in 0..20 {
        dialogue.send(&record);
        assert_eq!(dialogue.line(), "0");
    }
}

#[test]
fn a_slow_pipe_is_answered_record_by_record() {
    let long = format!("{{\"pad\": [{}0], \"n\": 5}}", "\"}{\",\n".repeat(50_000));
    for threads in ["1", "4"] {
        let mut dialogue = Dialogue::start(&["eval", "n", "--keep-going", "--threads", threads]);
        for _ in 0..2 {
            for (text, answer) in [
                ("{\"n\": 1}\n{\"n\"", "1"),
                (": 2}", "2"),
                ("{\n  \"n\": \"}{\"\n}", "\"}{\""),
                ("\n{\"n\": oops}\n{\"n\": 4}\n", "4"),
                (&long, "5"),
            ] {
                dialogue.send(text);
                assert_eq!(dialogue.line(), answer);
            }
            warm_up(&mut dialogue);
        }
    }
}

#[test]
fn the_shortest_record_is_answered_and_a_number_may_come_in_parts() {
    let mut dialogue = Dialogue::start(&["eval", "$"]);
    for (text, answer) in [("1\n", "1"), ("2 3", "2"), ("4\n", "34")] {
        dialogue.send(text);
        assert_eq!(dialogue.line(), answer);
    }
}

#[test]
fn an_error_ends_the_run_while_the_input_is_still_open() {
    let mut dialogue = Dialogue::start(&["eval", "n", "--threads", "4"]);
    warm_up(&mut dialogue);
    dialogue.send("{}\n");
    let (status, stderr) = dialogue.ending();
    assert_eq!(status, Some(1));
    assert!(stderr.contains("<stdin>:21:1"), "{stderr}");
}

#[test]
fn a_closed_pipe_ends_an_endless_stream_quietly() {
    let endless = ["--max-steps", "1e18", "--threads", "4"];
    let once = Dialogue::start(&[&["eval", "VO.range(0)"][..], &endless].concat());
    let program = "if n == 0 then 0 else VO.range(0)";
    let mut for_each = Dialogue::start(&[&["eval", program][..], &endless].concat());
    warm_up(&mut for_each);
    for_each.send("{\"n\": 1}\n".repeat(5000));
    for mut dialogue in [once, for_each] {
        assert_eq!([(); 3].map(|()| dialogue.line()), ["0", "1", "2"]);
        dialogue.stop_listening();
        assert_eq!(dialogue.ending(), (Some(0), String::new()));
    }
}

#[test]
fn an_element_is_printed_while_the_next_is_still_sought() {
    let program = "VO.range(0).filter(n => n < 2)";
    let dialogue = Dialogue::start(&["eval", "--max-steps", "1e18", program]);
    assert_eq!([dialogue.line(), dialogue.line()], ["0", "1"]);
}

#[test]
fn memory_does_not_grow_with_the_input() {
    let mut dialogue = Dialogue::start(&["eval", "--filter", "last", "--threads", "2"]);
    let records = format!("{{\"last\": false, \"pad\": \"{}\"}}", "x".repeat(1000)).repeat(1000);
    let [early, late] = [2, 24].map(|megabytes| {
        let mut stdin = dialogue.stdin.as_ref().unwrap();
        (0..megabytes).for_each(|_| stdin.write_all(records.as_bytes()).unwrap());
        dialogue.send(r#"{"last": true}"#);
        assert_eq!(dialogue.line(), r#"{"last": true}"#);
        dialogue.peak_kib()
    });
    assert!(
        late <= early.map(|kib| kib + 4096),
        "{early:?} KiB, then {late:?}"
    );
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    for arguments in [
        &["eval", "1"][..],
        &["eval", "1", "-o", "csv"],
        &["methods"],
    ] {
        let full = std::fs::File::options()
            .write(true)
            .open("/dev/full")
            .unwrap();
        let mut command = std::process::Command::new(crate::driver::BINARY);
        let output = command.args(arguments).stdout(full).output().unwrap();
        let stderr = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(
            stderr.starts_with("error: cannot write the results: No space"),
            "{stderr}"
        );
    }
}
