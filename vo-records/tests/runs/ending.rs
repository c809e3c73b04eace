//! A run returns after an error, a closed output, a cancellation or a panic, and leaves nothing running.

use std::io::{self, Cursor, Read, Write};
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

use vo_expr::{Compiler, Limit, Limits};
use vo_records::{Cancel, Cause, Input, Program, Runner};

use crate::{MANY, lines, program, records, run};

/// A reader that sends a message and waits once its text is used up. It ends when it is told to.
struct Stalling {
    text: Cursor<String>,
    stalled: Sender<()>,
    released: Receiver<()>,
}

impl Read for Stalling {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.text.read(buffer)?;
        if length == 0 {
            let _ = (self.stalled.send(()), self.released.recv());
        }
        Ok(length)
    }
}

fn stalling(text: String) -> (Input<'static>, Receiver<()>, Sender<()>) {
    let ((stalled, has_stalled), (release, released)) = (mpsc::channel(), mpsc::channel());
    let text = Cursor::new(text);
    (
        Input::reader(
            "pipe",
            Stalling {
                text,
                stalled,
                released,
            },
        ),
        has_stalled,
        release,
    )
}

/// Lets the read return, and waits for the reader to be dropped.
fn assert_is_dropped(has_stalled: Receiver<()>, release: Sender<()>) {
    drop(release);
    let mut messages =
        std::iter::repeat_with(|| has_stalled.recv_timeout(Duration::from_secs(120)));
    assert_eq!(
        messages.find_map(Result::err),
        Some(RecvTimeoutError::Disconnected)
    );
}

/// It gives `n`, fails at `failing`, and never ends for a greater `n`.
fn endless_after(failing: usize) -> Program {
    let source = format!(
        "fn spin(k) = spin(k + 1); if n > {failing} then spin(0) else n + 0 / ({failing} - n)"
    );
    let limits = Limits::DEFAULT.with(Limit::Steps, u64::MAX);
    Compiler::new()
        .limits(limits)
        .compile_text(&source)
        .unwrap()
}

#[test]
fn an_error_does_not_wait_for_more_input() {
    for threads in [1, 4] {
        let (input, has_stalled, release) = stalling(records(MANY) + "{}");
        let mut output = Vec::new();
        let outcome = Runner::new(&program("n"))
            .threads(threads)
            .run([input], &mut output);
        assert!(matches!(outcome.unwrap_err().cause(), Cause::Evaluation(_)));
        assert!(output == lines(0..MANY).as_bytes());
        assert_is_dropped(has_stalled, release);
    }
}

#[test]
fn an_error_ends_the_evaluations_of_later_records() {
    let runner = Runner::new(&endless_after(MANY / 2)).threads(4);
    let (output, outcome) = run(&runner, records(MANY));
    assert!(matches!(outcome.unwrap_err().cause(), Cause::Evaluation(_)));
    assert!(output == lines(0..MANY / 2));
}

#[test]
fn a_closed_output_ends_the_run_even_if_it_keeps_going() {
    let (input, has_stalled, release) = stalling(records(MANY));
    let runner = Runner::new(&program("n")).threads(4).keep_going(drop);
    let outcome = runner.run([input], &mut [0; 3 * MANY][..]);
    assert!(matches!(outcome.unwrap_err().cause(), Cause::Write(_)));
    assert_is_dropped(has_stalled, release);
}

#[test]
fn cancelling_ends_a_wait_for_input() {
    for (count, threads, slurps) in [
        (1, 4, false),
        (MANY, 1, false),
        (MANY, 4, false),
        (1, 1, true),
    ] {
        let (input, has_stalled, release) = stalling(records(count));
        let cancel = Cancel::new();
        let runner = Runner::new(&program("1"))
            .threads(threads)
            .slurp(slurps)
            .cancel(&cancel);
        std::thread::scope(|scope| {
            let running = scope.spawn(|| runner.run([input], io::sink()));
            has_stalled.recv().unwrap();
            cancel.cancel();
            assert!(matches!(
                running.join().unwrap().unwrap_err().cause(),
                Cause::Cancelled
            ));
        });
        assert_is_dropped(has_stalled, release);
    }
}

#[test]
fn cancelling_ends_endless_evaluations() {
    for threads in [1, 4] {
        let (cancel, (failed, has_failed)) = (Cancel::new(), mpsc::channel());
        // The error is reported only once the draft of its block is over, so it has an input to itself.
        let inputs = [
            records(MANY + 1),
            format!(r#"{{"n": {}}}"#, MANY + 1).repeat(50_000),
        ];
        let inputs = inputs.map(|text| Input::reader("data", Cursor::new(text)));
        let runner = Runner::new(&endless_after(MANY))
            .threads(threads)
            .cancel(&cancel);
        let runner = runner.keep_going(move |error| failed.send(error).unwrap());
        std::thread::scope(|scope| {
            let running = scope.spawn(|| runner.run(inputs, io::sink()));
            has_failed.recv().unwrap();
            cancel.cancel();
            assert!(matches!(
                running.join().unwrap().unwrap_err().cause(),
                Cause::Cancelled
            ));
        });
        assert!(has_failed.try_recv().is_err());
    }
}

struct Panicking;

impl Read for Panicking {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        panic::panic_any(7);
    }
}

impl Write for Panicking {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        panic::panic_any(7);
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_panic_of_the_host_reaches_the_caller() {
    let last = program(&format!("n == {}", MANY - 1));
    let runner = Runner::new(&last).filter(true).threads(4);
    let text = || Cursor::new(records(MANY));
    let reading = || runner.run([Input::reader("data", text().chain(Panicking))], io::sink());
    let writing = || runner.run([Input::reader("data", text())], Panicking);
    for fault in [
        panic::catch_unwind(AssertUnwindSafe(reading)),
        panic::catch_unwind(AssertUnwindSafe(writing)),
    ] {
        assert_eq!(fault.unwrap_err().downcast_ref(), Some(&7));
    }
}
