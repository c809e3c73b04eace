//! The implementation under test, as a child process that may misbehave in any way.

use std::{
    io::{self, BufRead, BufReader, Read, Write},
    process::{Child, Command, ExitStatus, Stdio},
    sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender},
    thread,
    time::{Duration, Instant},
};

use crate::options::Options;

/// Endless output without a line end must not fill the memory.
const LONGEST_RESPONSE: usize = 64 << 20;
/// How many of the last bytes of standard error explain a crash.
const ERROR_TAIL: usize = 1000;
/// How long a process gets to finish by itself once its input or output has closed.
const GRACE: Duration = Duration::from_secs(2);

/// Each pipe has a thread, so that a child that stops reading or writing cannot block the run.
pub struct Server {
    child: Child,
    requests: Option<Sender<String>>,
    responses: Receiver<Vec<u8>>,
    last_words: Receiver<String>,
    timeout: Duration,
}

impl Server {
    pub fn start(options: &Options) -> io::Result<Self> {
        let mut child = Command::new(&options.program)
            .args(&options.arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        let pipes = (child.stdin.take(), child.stdout.take(), child.stderr.take());
        let (Some(mut stdin), Some(stdout), Some(stderr)) = pipes else {
            return Err(io::Error::other("its pipes could not be opened"));
        };
        let (requests, to_write) = mpsc::channel::<String>();
        let (lines, responses) = mpsc::sync_channel(1);
        let (errors, last_words) = mpsc::channel();
        thread::spawn(move || {
            to_write
                .iter()
                .try_for_each(|r| stdin.write_all(r.as_bytes()))
        });
        thread::spawn(move || forward_lines(stdout, &lines));
        thread::spawn(move || errors.send(tail(stderr)));
        Ok(Server {
            child,
            requests: Some(requests),
            responses,
            last_words,
            timeout: options.timeout,
        })
    }

    /// The next line of output after `request`. After a failure the server is of no further use.
    pub fn ask(&mut self, request: &str) -> Result<String, String> {
        if let Some(requests) = &self.requests {
            // A child that has gone shows as the end of its output.
            let _ = requests.send(format!("{request}\n"));
        }
        match self.responses.recv_timeout(self.timeout) {
            Ok(line) if line.len() >= LONGEST_RESPONSE => Err(format!(
                "the response is longer than {} MiB",
                LONGEST_RESPONSE >> 20
            )),
            Ok(line) => String::from_utf8(line).map_err(|_| "the response is not UTF-8".into()),
            Err(RecvTimeoutError::Timeout) => Err(format!(
                "no response within {:?}; end each with a newline and flush it, or raise --timeout",
                self.timeout
            )),
            Err(RecvTimeoutError::Disconnected) => Err(self.describe_end()),
        }
    }

    /// Closes the input, which tells the implementation to end.
    pub fn finish(mut self) {
        self.requests = None;
        self.wait();
    }

    fn describe_end(&mut self) -> String {
        let Some(status) = self.wait() else {
            return "the command closed its output without a response".into();
        };
        let ended = format!("the command ended without a response ({status})");
        match self.last_words.recv_timeout(GRACE) {
            Ok(words) if !words.is_empty() => format!("{ended}; its standard error ends:\n{words}"),
            _ => ended,
        }
    }

    fn wait(&mut self) -> Option<ExitStatus> {
        let start = Instant::now();
        while start.elapsed() < GRACE {
            if let Some(status) = self.child.try_wait().ok()? {
                return Some(status);
            }
            thread::sleep(Duration::from_millis(2));
        }
        None
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn forward_lines(output: impl Read, lines: &SyncSender<Vec<u8>>) {
    let mut output = BufReader::new(output);
    loop {
        let mut line = Vec::new();
        let mut bounded = output.by_ref().take(LONGEST_RESPONSE as u64);
        if !matches!(bounded.read_until(b'\n', &mut line), Ok(1..)) || lines.send(line).is_err() {
            return;
        }
    }
}

fn tail(mut errors: impl Read) -> String {
    let (mut kept, mut block) = (Vec::new(), [0; 8192]);
    while let Ok(length @ 1..) = errors.read(&mut block) {
        kept.extend_from_slice(&block[..length]);
        kept.drain(..kept.len().saturating_sub(ERROR_TAIL));
    }
    String::from_utf8_lossy(&kept).trim().to_owned()
}
