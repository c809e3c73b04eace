//! Sharing the blocks of the input among threads, and keeping their order.
//!
//! Each thread reads a block, drafts its results, waits until the blocks before it are written, and writes
//! them. So memory is bounded by the number of threads, and no result waits for input that has not arrived.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::{panic, thread};

use vo_expr::Cancel;

use super::draft::Draft;
use super::ordered::Ordered;
use super::task::Task;
use crate::input::{Block, Blocks};
use crate::split::Splitter;
use crate::{BLOCK_BYTES, Cause, POLL_INTERVAL, Result};

/// A smaller input is done before threads would pay for their start.
const SMALL_INPUT_BYTES: usize = 32 << 10;

const MOST_THREADS: usize = 256;

struct Shared<'s, 'r, 'i> {
    task: &'r Task<'r>,
    /// The blocks, and the number of the next.
    input: Mutex<(Blocks<'i>, usize)>,
    output: Mutex<(Splitter, &'s mut Ordered<'r>)>,
    /// The number of the block whose results go out next. It changes only under the lock of `output`.
    turn: AtomicUsize,
    /// One for each block that can be under way, so that passing the turn wakes one thread.
    wakers: [Condvar; MOST_THREADS],
    /// Switched on when the run is over, to end every thread's read, evaluation or wait.
    stop: Cancel,
}

/// Runs the task of `ordered` on every record.
pub fn run(blocks: Blocks<'_>, ordered: &mut Ordered<'_>) -> Result {
    let task = ordered.task;
    let splitter = Splitter::new(task.options.max_input, task.keeps_going());
    let shared = Shared {
        task,
        input: Mutex::new((blocks, 0)),
        output: Mutex::new((splitter, ordered)),
        turn: AtomicUsize::new(0),
        wakers: [const { Condvar::new() }; MOST_THREADS],
        stop: Cancel::new(),
    };
    let mut worker = Worker::new(task);
    let outcome = loop {
        if worker.bytes_read >= SMALL_INPUT_BYTES {
            break match thread_count(task) {
                1 => worker.finish(&shared),
                count => in_parallel(&shared, count),
            };
        }
        if let ControlFlow::Break(outcome) = worker.step(&shared) {
            break outcome;
        }
    };
    outcome.unwrap_or_else(|| Err(Cause::Cancelled.into()))
}

/// Counting the cores reads several files, so this is asked only once the input proves large.
fn thread_count(task: &Task<'_>) -> usize {
    let is_serial = task.explainer.is_some() || task.options.format.is_tabular();
    match task.options.threads {
        // A draft evaluates records ahead of their turn, and may be thrown away. Effects would show that.
        count if count == 1 || is_serial || !task.program.is_pure() => 1,
        0 => thread::available_parallelism().map_or(1, |cores| cores.get().min(MOST_THREADS)),
        count => count.min(MOST_THREADS),
    }
}

/// Leaves the work to `count` threads. The calling thread passes on the host's cancellation, and joins them.
fn in_parallel(shared: &Shared<'_, '_, '_>, count: usize) -> Option<Result> {
    thread::scope(|scope| {
        let (alive, all_ended) = mpsc::channel::<()>();
        let start = |_| {
            let alive = alive.clone();
            let work = move || {
                let _until_the_end = (alive, StopsAll(shared));
                Worker::new(shared.task).finish(shared)
            };
            // Fewer threads give the same results.
            thread::Builder::new().spawn_scoped(scope, work).ok()
        };
        let (mut input, mut output) = (lock(&shared.input), lock(&shared.output));
        let workers = Vec::from_iter((0..count).map_while(start));
        if workers.is_empty() {
            drop((input, output));
            return Worker::new(shared.task).finish(shared);
        }
        input.0.stop = Some(shared.stop.clone());
        let cancel = output.1.cancel.take();
        output.1.cancel = cancel.as_ref().map(|_| shared.stop.clone());
        drop((input, output, alive));
        while let Some(cancel) = &cancel
            && all_ended.recv_timeout(POLL_INTERVAL) == Err(RecvTimeoutError::Timeout)
        {
            if cancel.poll() {
                shared.stop.cancel();
            }
        }
        let outcomes = workers.into_iter().map(|worker| worker.join());
        let outcomes =
            outcomes.map(|joined| joined.unwrap_or_else(|fault| panic::resume_unwind(fault)));
        outcomes.fold(None, Option::or)
    })
}

/// Ends the other threads when one ends, even by a panic.
struct StopsAll<'g, 's, 'r, 'i>(&'g Shared<'s, 'r, 'i>);

impl Drop for StopsAll<'_, '_, '_, '_> {
    fn drop(&mut self) {
        self.0.stop.cancel();
        // A thread that holds the lock may have seen the switch off, and be about to wait.
        drop(lock(&self.0.output));
        self.0.wakers.iter().for_each(Condvar::notify_all);
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

struct Worker<'r> {
    buffer: Vec<u8>,
    draft: Draft<'r>,
    bytes_read: usize,
}

impl<'r> Worker<'r> {
    fn new(task: &'r Task<'r>) -> Self {
        Self {
            buffer: vec![0; BLOCK_BYTES],
            draft: Draft::new(task),
            bytes_read: 0,
        }
    }

    fn finish(mut self, shared: &Shared<'_, '_, '_>) -> Option<Result> {
        loop {
            if let ControlFlow::Break(outcome) = self.step(shared) {
                return outcome;
            }
        }
    }

    /// Deals with one block. The thread whose block ends the run gets the outcome; any that is stopped gets none.
    fn step(&mut self, shared: &Shared<'_, '_, '_>) -> ControlFlow<Option<Result>> {
        let (block, number) = {
            let (blocks, next) = &mut *lock(&shared.input);
            *next += 1;
            (blocks.read(&mut self.buffer), *next - 1)
        };
        let is_early = || shared.turn.load(Ordering::Relaxed) != number;
        if let Ok(Some(Block {
            length: Ok(length), ..
        })) = block
        {
            self.bytes_read = self.bytes_read.saturating_add(length);
            if is_early() {
                (self.draft).prepare(shared.task, &self.buffer[..length], &shared.stop);
            }
        }
        let waker = |number: usize| &shared.wakers[number % MOST_THREADS];
        let is_stopped = || shared.stop.is_cancelled();
        let output =
            waker(number).wait_while(lock(&shared.output), |_| is_early() && !is_stopped());
        let mut output = output.unwrap_or_else(PoisonError::into_inner);
        if is_stopped() {
            return ControlFlow::Break(None);
        }
        let (splitter, ordered) = &mut *output;
        match block.and_then(|block| {
            block
                .map(|block| self.commit(block, splitter, ordered))
                .transpose()
        }) {
            Ok(Some(())) => {
                shared.turn.store(number + 1, Ordering::Relaxed);
                drop(output);
                waker(number + 1).notify_all();
                ControlFlow::Continue(())
            }
            outcome => ControlFlow::Break(Some(outcome.map(drop))),
        }
    }

    fn commit(
        &mut self,
        block: Block,
        splitter: &mut Splitter,
        ordered: &mut Ordered<'_>,
    ) -> Result {
        splitter.set_name(block.name);
        match block.length {
            Ok(length @ 1..) => self.draft.commit(&self.buffer[..length], splitter, ordered),
            end => splitter.end_input(ordered.task.reader(), end.err(), ordered),
        }?;
        ordered.advance(block.consumed)
    }
}
