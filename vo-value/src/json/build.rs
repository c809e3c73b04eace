//! Builds a whole value from text, without recursion.

use std::cell::RefCell;
use std::mem;

use super::diagnose::Why;
use super::lex::{Container, Lexer, Next, Step};
use crate::{Array, Object, Str, Value, heap};

/// The most that one scratch buffer keeps between readings, and above which it is given away
/// in place of being copied.
const SMALL_BYTES: usize = 32 * 1024;

/// The parts of the containers that are open, gathered here so that each is allocated once, at its size.
#[derive(Default)]
pub(super) struct Scratch {
    /// Each open container, and where its parts start.
    open: Vec<(Container, usize)>,
    pub items: Vec<Value>,
    pub entries: Vec<(Str, Value)>,
    unescaped: String,
}

impl Scratch {
    fn bytes(&self) -> usize {
        size_of_val(&*self.open)
            + size_of_val(&*self.items)
            + size_of_val(&*self.entries)
            + self.unescaped.len()
    }

    #[inline]
    fn reset(&mut self) {
        fn reset<T>(stack: &mut Vec<T>) {
            if !stack.is_empty() || stack.capacity() > SMALL_BYTES / size_of::<T>() {
                *stack = Vec::new();
            }
        }
        reset(&mut self.open);
        reset(&mut self.items);
        reset(&mut self.entries);
        if !self.unescaped.is_empty() || self.unescaped.capacity() > SMALL_BYTES {
            self.unescaped = String::new();
        }
    }
}

/// Whether the parts from `start` on are worth taking with their buffer, while those below are copied.
#[inline]
fn takes_buffer<T>(stack: &[T], start: usize) -> bool {
    stack.len() - start > start.max(SMALL_BYTES / size_of::<T>())
}

#[inline]
fn pop_from<T>(stack: &mut Vec<T>, start: usize) -> Vec<T> {
    if !takes_buffer(stack, start) {
        return stack.split_off(start);
    }
    let below = stack.drain(..start).collect();
    let mut top = mem::replace(stack, below);
    top.shrink_to_fit();
    top
}

pub(super) struct Builder<'b> {
    pub lexer: Lexer<'b>,
    pub scratch: &'b mut Scratch,
    held_before: isize,
}

impl Builder<'_> {
    /// Runs `read` with this thread's scratch.
    #[inline]
    pub fn run<T>(lexer: Lexer<'_>, read: impl Fn(&mut Builder<'_>) -> T) -> T {
        thread_local!(static SCRATCH: RefCell<Scratch> = RefCell::default());
        let run = |scratch: &mut Scratch| {
            let result = read(&mut Builder {
                lexer,
                scratch,
                held_before: heap::held(),
            });
            scratch.reset();
            result
        };
        // A thread that is ending may have lost its scratch already.
        let result = SCRATCH.try_with(|scratch| run(&mut scratch.borrow_mut()));
        result.unwrap_or_else(|_| run(&mut Scratch::default()))
    }

    /// Checks that `bytes` more would be within the memory limit.
    #[inline]
    pub fn afford(&self, bytes: usize, at: usize) -> Step<()> {
        let built = heap::held().wrapping_sub(self.held_before).max(0) as usize;
        if built + self.scratch.bytes() + bytes > self.lexer.limits.bytes {
            return Why::Memory.at(at);
        }
        Ok(())
    }

    /// Reads the next value, which lies inside `depth` containers.
    #[inline]
    pub fn whole(&mut self, at: usize, depth: usize) -> Step<(Value, usize)> {
        match self.lexer.token(at) {
            (at, b'[' | b'{') => self.container(at, depth),
            (at, first) => self.scalar(at, first),
        }
    }

    #[inline(never)]
    fn container(&mut self, mut at: usize, depth: usize) -> Step<(Value, usize)> {
        let lexer = self.lexer;
        let (mut container, mut start) = (Container::Array, 0);
        let mut name = Str::new();
        loop {
            let first;
            (at, first) = lexer.token(at);
            let mut next = if first | 0x20 == b'{' {
                if container == Container::Object {
                    self.push_entry(mem::take(&mut name), Value::Null, at)?;
                }
                let depth = depth + self.scratch.open.len();
                self.afford(0, at)?;
                self.scratch.open.push((container, start));
                (container, start) = match first {
                    b'{' => (Container::Object, self.scratch.entries.len()),
                    _ => (Container::Array, self.scratch.items.len()),
                };
                lexer.open(at, container, depth)?
            } else {
                let (value, end) = self.scalar(at, first)?;
                match container {
                    Container::Object => self.push_entry(mem::take(&mut name), value, at)?,
                    Container::Array => self.push_item(value, at)?,
                }
                lexer.separator(end, container)?
            };
            at = loop {
                let end = match next {
                    Next::Entry(at) => break at,
                    Next::End(end) => end,
                };
                let value = self.close(container, start, end - 1)?;
                (container, start) = self.scratch.open.pop().expect("each container was pushed");
                if self.scratch.open.is_empty() {
                    return Ok((value, end));
                }
                match (container, self.scratch.entries.last_mut()) {
                    (Container::Object, Some((_, waiting))) => *waiting = value,
                    _ => self.push_item(value, end - 1)?,
                }
                next = lexer.separator(end, container)?;
            };
            if container == Container::Object {
                (name, at) = self.string(lexer.name_quote(at)?)?;
                at = lexer.colon(at)?;
            }
        }
    }

    #[inline(always)]
    pub fn push_item(&mut self, item: Value, at: usize) -> Step<()> {
        if self.scratch.items.len() == self.scratch.items.capacity() {
            self.afford(0, at)?;
        }
        self.scratch.items.push(item);
        Ok(())
    }

    #[inline(always)]
    pub fn push_entry(&mut self, name: Str, value: Value, at: usize) -> Step<()> {
        if self.scratch.entries.len() == self.scratch.entries.capacity() {
            self.afford(0, at)?;
        }
        self.scratch.entries.push((name, value));
        Ok(())
    }

    /// Makes a container of the parts from `start` on.
    #[inline(always)]
    pub fn close(&mut self, container: Container, start: usize, at: usize) -> Step<Value> {
        Ok(match container {
            Container::Array => {
                self.afford_copy(&self.scratch.items, start, at)?;
                Array::from(pop_from(&mut self.scratch.items, start)).into()
            }
            Container::Object => {
                self.afford_copy(&self.scratch.entries, start, at)?;
                Object::from(pop_from(&mut self.scratch.entries, start)).into()
            }
        })
    }

    /// A small copy is checked once it is made, with whatever comes next.
    #[inline(always)]
    fn afford_copy<T>(&self, stack: &[T], start: usize, at: usize) -> Step<()> {
        let parts = &stack[start..];
        match size_of_val(parts) {
            ..=SMALL_BYTES => Ok(()),
            _ if parts.len() >= Array::MAX_LEN => Why::Oversize.at(at),
            _ if takes_buffer(stack, start) => self.afford(size_of_val(&stack[..start]), at),
            bytes => self.afford(bytes, at),
        }
    }

    #[inline(always)]
    fn scalar(&mut self, at: usize, first: u8) -> Step<(Value, usize)> {
        Ok(match first {
            b'"' => {
                let (text, end) = self.string(at + 1)?;
                (Value::String(text), end)
            }
            b'0'..=b'9' | b'-' => {
                let (number, end) = self.lexer.number(at)?;
                if number.weight() > 1 {
                    self.afford(0, at)?;
                }
                (Value::Number(number), end)
            }
            _ => {
                let (truth, end) = self.lexer.word(at)?;
                (truth.map_or(Value::Null, Value::Bool), end)
            }
        })
    }

    /// Reads the rest of a string, from just after its opening quote.
    #[inline(always)]
    pub fn string(&mut self, start: usize) -> Step<(Str, usize)> {
        let (end, is_last) = self.lexer.run(start);
        if is_last && let Some(text) = Str::inline(self.lexer.text, start..end) {
            return Ok((text, end + 1));
        }
        self.long_or_escaped(start, end, is_last)
    }

    #[inline(never)]
    fn long_or_escaped(
        &mut self,
        start: usize,
        mut end: usize,
        mut is_last: bool,
    ) -> Step<(Str, usize)> {
        let (lexer, mut from) = (self.lexer, start);
        loop {
            if self.scratch.unescaped.len() + (end - from) > Str::MAX_BYTES {
                return Why::Oversize.at(start - 1);
            }
            self.afford(end - from, start - 1)?;
            let (run, unescaped) = (&lexer.text[from..end], &mut self.scratch.unescaped);
            if is_last && from == start {
                return Ok((run.into(), end + 1));
            }
            unescaped.push_str(run);
            if is_last {
                break;
            }
            let character;
            (character, from) = lexer.escape(end)?;
            unescaped.push(character);
            (end, is_last) = lexer.run(from);
        }
        let unescaped = &mut self.scratch.unescaped;
        let text = if unescaped.len() > SMALL_BYTES {
            unescaped.shrink_to_fit();
            Str::from(mem::take(unescaped))
        } else {
            Str::from(unescaped.as_str())
        };
        unescaped.clear();
        Ok((text, end + 1))
    }
}
