//! Reading inputs one after another, in blocks.

use std::collections::VecDeque;
use std::io::Read;
use std::sync::Arc;

use vo_expr::Cancel;

use super::Input;
use crate::{Cause, Result};

/// What one read brought.
pub struct Block {
    pub name: Arc<str>,
    /// How much of the buffer was filled. Nothing, or an error, ends that input.
    pub length: Result<usize>,
    /// The bytes that it took before it was decoded.
    pub consumed: usize,
}

pub struct Blocks<'a> {
    pub inputs: VecDeque<Input<'a>>,
    /// Ends the reading, and any wait for bytes.
    pub stop: Option<Cancel>,
}

impl Blocks<'_> {
    /// Reads what has arrived into `buffer`. It is `None` after the last input.
    pub fn read(&mut self, buffer: &mut [u8]) -> Result<Option<Block>> {
        self.check_stop()?;
        let Some(input) = self.inputs.front_mut() else {
            return Ok(None);
        };
        if let Some(stop) = &self.stop {
            input.decoder.source.stop_on(stop);
        }
        let block = Block {
            name: Arc::clone(&input.name),
            length: input.read(buffer).map_err(|error| input.unreadable(error)),
            consumed: input.decoder.take_consumed(),
        };
        if !matches!(block.length, Ok(1..)) {
            self.inputs.pop_front();
        }
        self.check_stop().map(|()| Some(block))
    }

    fn check_stop(&self) -> Result {
        match self.stop.as_ref().is_some_and(Cancel::poll) {
            true => Err(Cause::Cancelled.into()),
            false => Ok(()),
        }
    }
}
