//! Has the named reader take 10,000 levels on a 2 MiB stack. It is a process of its own, as some overflow.

use std::process::ExitCode;
use std::{env, thread};

fn main() -> ExitCode {
    let name = env::args().nth(1).expect("the argument names a reader");
    let candidate = candidates::ALL
        .iter()
        .find(|candidate| candidate.name == name);
    let candidate = candidate.expect("the reader is one of the candidates");
    let read = move || {
        let text = "[".repeat(10_000) + &"]".repeat(10_000);
        (candidate.validate)(&text) && candidate.build.is_none_or(|build| build(&text))
    };
    let thread = thread::Builder::new().stack_size(2 << 20).spawn(read);
    match thread.expect("a thread can start").join() {
        Ok(true) => ExitCode::SUCCESS,
        _ => ExitCode::FAILURE,
    }
}
