//! Sharing the blocks of the input among threads, and keeping their order.
//!
//! Each thread reads a block, drafts its results, waits for the block's turn and writes them. So memory is
//! bounded by the number of threads, and no result waits for input that has not arrived.

use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError, mpsc};
use std::thread;

use super::draft::Draft;
use super::task::Task;
use super::writer::Writer;
use crate::input::{BLOCK_BYTES, Block, Files, Splitter};
use crate::report::{Result, Status};

/// Threads start only once this much input has shown that they may pay.
const SMALL_INPUT_BYTES: usize = 32 << 10;

const MOST_THREADS: usize = 256;

struct Shared {
    task: Arc<Task>,
    /// The files, and the number of the next block.
    input: Mutex<(Files, usize)>,
    output: Mutex<Output>,
    /// The number of the block whose results go out next. It changes only under the lock of `output`.
    turn: AtomicUsize,
    /// One for each block that can be under way, so that a turn wakes one thread.
    wakers: [Condvar; MOST_THREADS],
}

struct Output {
    splitter: Splitter,
    writer: Writer,
}

struct Worker {
    buffer: Vec<u8>,
    draft: Draft,
    bytes_read: usize,
}

/// Runs `task` on every record. Threads may be left waiting for input, so the process must end next.
pub fn run(task: Arc<Task>, files: Files, writer: Writer, count: impl FnOnce() -> usize) -> Status {
    let splitter = Splitter::new(task.limits.max_input, task.keeps_going);
    let shared = Arc::new(Shared {
        task,
        input: Mutex::new((files, 0)),
        output: Mutex::new(Output { splitter, writer }),
        turn: AtomicUsize::new(0),
        wakers: [const { Condvar::new() }; MOST_THREADS],
    });
    let mut worker = Worker::new(&shared.task);
    while worker.bytes_read < SMALL_INPUT_BYTES {
        if let Some(status) = worker.step(&shared) {
            return status;
        }
    }
    let count = count().min(MOST_THREADS);
    let (sender, receiver) = mpsc::channel();
    for _ in (0..count).filter(|_| count > 1) {
        let (shared, sender) = (Arc::clone(&shared), sender.clone());
        let work = move || Worker::new(&shared.task).finish(&shared);
        let work = move || sender.send(panic::catch_unwind(AssertUnwindSafe(work)));
        // Fewer threads give the same results.
        let _ = thread::Builder::new().spawn(work);
    }
    drop(sender);
    match receiver.recv() {
        Ok(Ok(status)) => status,
        Ok(Err(fault)) => panic::resume_unwind(fault),
        Err(_) => worker.finish(&shared),
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Worker {
    fn new(task: &Task) -> Self {
        Self {
            buffer: vec![0; BLOCK_BYTES],
            draft: Draft::new(task.format),
            bytes_read: 0,
        }
    }

    fn finish(mut self, shared: &Shared) -> Status {
        loop {
            if let Some(status) = self.step(shared) {
                return status;
            }
        }
    }

    /// Deals with one block. If the run ends with it, the turn never passes, and this gives the status.
    fn step(&mut self, shared: &Shared) -> Option<Status> {
        let (block, number) = {
            let (files, next) = &mut *lock(&shared.input);
            *next += 1;
            (files.read(&mut self.buffer), *next - 1)
        };
        let is_early = || shared.turn.load(Ordering::Relaxed) != number;
        if let Some(&Ok(length)) = block.as_ref().map(|block| &block.length) {
            self.bytes_read = self.bytes_read.saturating_add(length);
            if is_early() {
                self.draft.prepare(&shared.task, &self.buffer[..length]);
            }
        }
        let waker = |number: usize| &shared.wakers[number % MOST_THREADS];
        let output = waker(number).wait_while(lock(&shared.output), |_| is_early());
        let mut output = output.unwrap_or_else(PoisonError::into_inner);
        match block.map(|block| self.commit(&shared.task, block, &mut output)) {
            Some(Ok(())) => {
                shared.turn.store(number + 1, Ordering::Relaxed);
                drop(output);
                waker(number + 1).notify_all();
                None
            }
            outcome => Some(output.writer.finish(outcome.unwrap_or(Ok(())))),
        }
    }

    fn commit(&mut self, task: &Task, block: Block, output: &mut Output) -> Result {
        let Output { splitter, writer } = output;
        splitter.set_name(block.name);
        match block.length {
            Ok(0) => splitter.end_file(task.reader(), None, writer),
            Ok(length) => (self.draft).commit(task, &self.buffer[..length], splitter, writer),
            Err(failure) => splitter.end_file(task.reader(), Some(failure), writer),
        }?;
        writer.advance(block.consumed)
    }
}
