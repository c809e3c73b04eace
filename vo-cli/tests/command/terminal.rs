//! What happens only on a terminal, tested on a pseudo-terminal.

use std::process::Command;

use rexpect::session::{PtySession, spawn_command};

use crate::driver::{BINARY, Folder, PATIENCE};

/// Runs `line` in a shell, in which `$0` is the binary.
fn terminal(folder: &Folder, line: &str) -> PtySession {
    let mut shell = Command::new("sh");
    shell.args(["-c", line, BINARY]).current_dir(&folder.0);
    shell
        .env("TERM", "xterm")
        .env("VO_HISTORY", "history")
        .env_remove("NO_COLOR");
    spawn_command(shell, Some(PATIENCE.as_millis() as u64)).unwrap()
}

fn screen(folder: &Folder, line: &str) -> String {
    terminal(folder, line).exp_eof().unwrap()
}

/// Types `keys` at the next prompt, and waits for `answer`.
fn converse(session: &mut PtySession, keys: &str, answer: &str) {
    // The line editor turns bracketed paste on when it is ready for a line.
    session.exp_string("\x1b[?2004h").unwrap();
    session.send(keys).unwrap();
    session.flush().unwrap();
    session.exp_string(answer).unwrap();
}

#[test]
fn a_terminal_is_no_input() {
    assert_eq!(screen(&Folder::new(), "$0 eval '$'"), "{}\r\n");
}

#[test]
fn errors_have_colour_unless_it_is_refused() {
    let folder = Folder::new();
    let coloured = screen(&folder, "$0 eval nope");
    assert!(coloured.contains("\x1b[") && !coloured.contains(":::"));
    assert!(screen(&folder, "NO_COLOR=1 $0 eval nope").starts_with("error[variable]"));
}

#[test]
fn raw_results_cannot_control_the_terminal() {
    let folder = Folder::new().with("data", r#""\u001b[2J\t.""#);
    assert_eq!(
        screen(&folder, "$0 eval -o raw '$' data"),
        "\\u001b[2J\t.\r\n"
    );
}

#[test]
fn a_long_run_shows_its_progress_and_wipes_it() {
    let folder = Folder::new().with("data", format!("\"{}\"\n", "x".repeat(997)).repeat(1000));
    // The reader of the results holds the run up, however fast the machine is.
    let shown = screen(
        &folder,
        "$0 eval '$' data | (read -r line; sleep 1; cat > /dev/null)",
    );
    assert!(
        shown.contains("% of 1.0 MB") && shown.ends_with("  \r"),
        "{shown:?}"
    );
    let piped = "cat data | $0 eval '$' | (read -r line; sleep 1; cat > /dev/null)";
    assert_eq!(screen(&folder, piped), "");
}

#[test]
fn tab_lists_the_properties_of_an_element_first_and_ctrl_c_still_drops_the_line() {
    let folder = Folder::new().with("data", r#"{"xs": [{"zone": 1, "weight": 2}]}"#);
    let mut session = terminal(&folder, "exec $0 repl data");
    converse(&mut session, "xs.map(c => c.\t", "\nweight zone ");
    session
        .send("z\t)\r")
        .and_then(|_| session.flush())
        .unwrap();
    session.exp_string("[1]").unwrap();
    converse(&mut session, ":he\t\r", "keep a variable");
    converse(&mut session, "unknown.\t\t", "(and more)");
    session.send_control('c').unwrap();
    converse(&mut session, "111 * 7\r", "777");
}

#[test]
fn the_prompt_completes_is_interrupted_and_remembers() {
    let folder = Folder::new().with("data", r#"{"customer": {"name": "ada"}}"#);
    let start = || terminal(&folder, "exec $0 repl data --max-steps 1e18");
    let mut session = start();
    converse(&mut session, "cust\t.na\t.upp\t\r", "\"ADA\"");
    converse(&mut session, "fn twice(n) = n *\r2\rtwice(4004)\r", "8008");
    converse(
        &mut session,
        "VO.range(4321).filter(n => n < 4323)\r",
        "4322",
    );
    session.send_control('c').unwrap();
    session.exp_string("interrupted").unwrap();
    converse(&mut session, "dropped\x03", "\n");
    converse(&mut session, "twice(2500)\r", "5000");
    converse(&mut session, "111 * 7\r", "777");
    converse(&mut session, "\x04", "\n");
    session.exp_eof().unwrap();

    converse(&mut start(), "\x1b[A\r", "777");
}
