//! The machine that reads a stream.
//!
//! Its frames are a stack, with the source that is being read on top. Each frame names the stage that its
//! results go to, so neither the length of a chain nor recursion through `flatMap` uses the thread's stack.
//! A frame goes as soon as nothing more can reach it, which makes a generator that recurs last run in
//! constant memory.

use std::fmt;

use vo_value::Value;
use vo_value::heap::Held;

use super::source::Reading;
use super::stage::Passage;
use super::{Plan, Stage, Stream, is_element};
use crate::{Context, Result, cost, stack};

/// One reading of a [`Stream`]. It can go on from another thread, together with its [`Context`].
pub struct Cursor {
    frames: Vec<Frame>,
    held: Held,
}

struct Frame {
    work: Work,
    /// The frame of the stage that takes the results; the reader takes them if there is none.
    next_stage: Option<usize>,
}

enum Work {
    Unopened(Stream),
    Reading(Reading),
    Stage(Stage),
}

impl Cursor {
    pub(super) fn new(stream: Stream) -> Self {
        let frames = vec![Frame {
            work: Work::Unopened(stream),
            next_stage: None,
        }];
        let held = Held::new(size_of::<Frame>());
        Self { frames, held }
    }

    /// The next result, or `None` at the end.
    ///
    /// An exception or a break is one element, and the stream goes on after it. Any other error, such as a
    /// limit, ends the reading.
    pub fn next(&mut self, cx: &mut Context<'_>) -> Option<Result<Value>> {
        if !cx.is_running() {
            return self.next_for_host(cx);
        }
        self.advance(cx).unwrap_or_else(|error| {
            self.frames.clear();
            Some(Err(error))
        })
    }

    #[cold]
    fn next_for_host(&mut self, cx: &mut Context<'_>) -> Option<Result<Value>> {
        let mut next = cx.resume_from_host(|cx| self.next(cx));
        if let Some(Ok(element)) = &mut next {
            // An element that has gone by is the host's, so it no longer counts as the evaluation's memory.
            element.recount();
        }
        next
    }

    /// The outer error is the one that ends the reading.
    #[inline]
    fn advance(&mut self, cx: &mut Context<'_>) -> Result<Option<Result<Value>>> {
        while let Some(top) = self.frames.last_mut() {
            cx.charge(cost::STREAM_ELEMENT)?;
            let next_stage = top.next_stage;
            let Work::Reading(reading) = &mut top.work else {
                if let Some(Work::Unopened(stream)) = self.frames.pop().map(|top| top.work) {
                    self.open(cx, &stream, next_stage)?;
                }
                continue;
            };
            let result = reading.next(cx);
            if result.is_none() || reading.is_spent() {
                self.frames.pop();
            }
            if let Some(result) = result
                && let Some(result) = self.deliver(cx, result, next_stage)?
            {
                return Ok(Some(result));
            }
        }
        Ok(None)
    }

    /// Takes `result` through the stages, and gives what comes out of the last.
    #[inline]
    fn deliver(
        &mut self,
        cx: &mut Context<'_>,
        mut result: Result<Value>,
        mut next_stage: Option<usize>,
    ) -> Result<Option<Result<Value>>> {
        loop {
            result = match result {
                Err(error) if !is_element(&error) => return Err(error),
                element => element,
            };
            let Some(at) = next_stage else {
                return Ok(Some(result));
            };
            cx.charge(cost::STREAM_STAGE)?;
            let frame = &mut self.frames[at];
            next_stage = frame.next_stage;
            let Work::Stage(stage) = &mut frame.work else {
                unreachable!("results go to stages alone");
            };
            let passage = stage.pass(cx, result);
            // Whatever lies above a stage that a result has reached feeds that stage.
            if stage.is_spent() || at + 1 == self.frames.len() {
                self.frames.truncate(at);
            }
            match passage {
                Passage::Gives(given) => result = given,
                Passage::Drops => return Ok(None),
                Passage::Opens(stream) => return self.open(cx, &stream, next_stage).map(|()| None),
            }
        }
    }

    fn open(
        &mut self,
        cx: &mut Context<'_>,
        mut stream: &Stream,
        mut next_stage: Option<usize>,
    ) -> Result<()> {
        loop {
            cx.charge(cost::STREAM_START)?;
            match &stream.0.plan {
                Plan::Source(source) => {
                    return self.push(cx, Work::Reading(source.start()), next_stage);
                }
                Plan::Through(_, stage) if stage.is_spent() => return Ok(()),
                Plan::Through(upstream, stage) => {
                    self.push(cx, Work::Stage(stage.clone()), next_stage)?;
                    (stream, next_stage) = (upstream, Some(self.frames.len() - 1));
                }
                Plan::Concatenation(first, rest) => {
                    self.push(cx, Work::Unopened(rest.clone()), next_stage)?;
                    stream = first;
                }
            }
        }
    }

    fn push(&mut self, cx: &mut Context<'_>, work: Work, next_stage: Option<usize>) -> Result<()> {
        let len = self.frames.len();
        if len == self.frames.capacity() {
            let more = (len / 2).max(4);
            cx.check_memory(more * size_of::<Frame>())?;
            self.frames.reserve_exact(more);
            self.held.set(self.frames.capacity() * size_of::<Frame>());
        }
        self.frames.push(Frame { work, next_stage });
        Ok(())
    }
}

impl Drop for Cursor {
    fn drop(&mut self) {
        // A host's source may hold a cursor of its own.
        if !self.frames.is_empty() {
            stack::guard(|| self.frames.clear());
        }
    }
}

impl fmt::Debug for Cursor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cursor").finish_non_exhaustive()
    }
}
