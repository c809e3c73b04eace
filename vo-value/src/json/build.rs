//! Builds a whole value from text, without recursion.

use std::cell::RefCell;
use std::mem::{self, ManuallyDrop};

use super::Selection;
use super::diagnose::Reason;
use super::lex::{Container, Lexer, Next, Scanned};
use crate::{Array, Number, Object, Str, Value, heap};

/// The most that one scratch buffer keeps between readings, and above which it is given away
/// in place of being copied.
const SMALL_BYTES: usize = 32 * 1024;

/// The parts of the containers that are open, gathered here so that each is allocated once, at its size.
pub(super) struct Scratch {
    /// Each open container, and where its parts start.
    open: Vec<(Container, usize)>,
    pub items: Vec<Value>,
    pub entries: Vec<(Str, Value)>,
    unescaped: String,
}

impl Scratch {
    const fn new() -> Self {
        Self {
            open: Vec::new(),
            items: Vec::new(),
            entries: Vec::new(),
            unescaped: String::new(),
        }
    }

    /// Fills in the name of the newest property.
    #[inline(always)]
    pub fn set_name(&mut self, name: Str) {
        fill(self.entries.last_mut().map(|(name, _)| name), name);
    }

    /// Fills in the value of the newest part of `parent`.
    #[inline(always)]
    fn set_value(&mut self, parent: Container, value: Value) {
        match parent {
            Container::Array => fill(self.items.last_mut(), value),
            Container::Object => fill(self.entries.last_mut().map(|(_, value)| value), value),
        }
    }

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

/// Overwrites a placeholder, which owns nothing. With no drop on any path, `part` can stay in registers.
#[inline(always)]
fn fill<T>(placeholder: Option<&mut T>, part: T) {
    let part = ManuallyDrop::new(part);
    let placeholder = placeholder.expect("a placeholder was added");
    mem::forget(mem::replace(placeholder, ManuallyDrop::into_inner(part)));
}

/// Whether the parts from `start` on are worth taking with their buffer, while those below are copied.
#[inline]
fn takes_buffer<T>(stack: &[T], start: usize) -> bool {
    stack.len() - start > start.max(SMALL_BYTES / size_of::<T>())
}

#[inline(always)]
fn pop_from<T>(stack: &mut Vec<T>, start: usize) -> Vec<T> {
    if takes_buffer(stack, start) {
        take_buffer(stack, start)
    } else {
        stack.split_off(start)
    }
}

#[cold]
fn take_buffer<T>(stack: &mut Vec<T>, start: usize) -> Vec<T> {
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
    /// Reads the parts in `selection` of the next value, with this thread's scratch.
    #[inline(always)]
    pub fn read(lexer: Lexer<'_>, at: usize, selection: &Selection) -> Scanned<(Value, usize)> {
        thread_local!(static SCRATCH: RefCell<Scratch> = const { RefCell::new(Scratch::new()) });
        let read = |scratch: &mut Scratch| {
            let mut builder = Builder {
                lexer,
                scratch,
                held_before: heap::held(),
            };
            let end = builder.outermost(at, selection);
            let value = scratch.items.pop().unwrap_or_default();
            scratch.reset();
            Ok((value, end?))
        };
        // A thread that is ending may have lost its scratch already.
        let value = SCRATCH.try_with(|scratch| read(&mut scratch.borrow_mut()));
        value.unwrap_or_else(|_| read(&mut Scratch::new()))
    }

    fn outermost(&mut self, at: usize, selection: &Selection) -> Scanned {
        self.add_part(Container::Array, at)?;
        let end = self.build_selected(at, selection, Container::Array, 0)?;
        self.afford(0, at).map(|()| end)
    }

    /// Checks that `bytes` more would be within the memory limit.
    #[inline]
    pub fn afford(&self, bytes: usize, at: usize) -> Scanned<()> {
        let built = heap::held().wrapping_sub(self.held_before).max(0) as usize;
        if built + self.scratch.bytes() + bytes > self.lexer.limits.bytes {
            return Reason::Memory.at(at);
        }
        Ok(())
    }

    /// Reads the next value, which lies inside `depth` containers, as the newest part of `parent`.
    #[inline(always)]
    pub fn whole(&mut self, at: usize, parent: Container, depth: usize) -> Scanned {
        match self.lexer.token(at) {
            (at, b'[' | b'{') => self.container(at, parent, depth),
            (at, first) => self.scalar(at, first, parent),
        }
    }

    #[inline(never)]
    fn container(&mut self, mut at: usize, parent: Container, depth: usize) -> Scanned {
        let lexer = self.lexer;
        let (mut container, mut start) = (parent, 0);
        loop {
            self.afford(0, at)?;
            let depth = depth + self.scratch.open.len();
            self.scratch.open.push((container, start));
            (container, start) = match lexer.byte(at) {
                b'{' => (Container::Object, self.scratch.entries.len()),
                _ => (Container::Array, self.scratch.items.len()),
            };
            let mut next = lexer.open(at, container, depth)?;
            at = loop {
                let stop = match container {
                    Container::Array => self.scalars(next, Container::Array)?,
                    Container::Object => self.scalars(next, Container::Object)?,
                };
                let end = match stop {
                    Next::Entry(nested) => break nested,
                    Next::End(end) => end,
                };
                let outer = self.scratch.open.pop().expect("each container was pushed");
                self.close(container, start, outer.0, end - 1)?;
                if self.scratch.open.is_empty() {
                    return Ok(end);
                }
                (container, start) = outer;
                next = lexer.separator(end, container)?;
            };
        }
    }

    /// Reads the parts of a container up to its end, or to the bracket of a nested one.
    #[inline(always)]
    fn scalars(&mut self, mut next: Next, container: Container) -> Scanned<Next> {
        let lexer = self.lexer;
        while let Next::Entry(mut at) = next {
            self.add_part(container, at)?;
            if container == Container::Object {
                at = self.string(lexer.name_quote(at)?, |scratch, name| {
                    scratch.set_name(name)
                })?;
                at = lexer.colon(at)?;
            }
            let (at, first) = lexer.token(at);
            if first | 0x20 == b'{' {
                return Ok(Next::Entry(at));
            }
            next = lexer.separator(self.scalar(at, first, container)?, container)?;
        }
        Ok(next)
    }

    /// Adds a placeholder, to be filled in where it lies: moving a value just after writing its
    /// fields would stall the processor.
    #[inline(always)]
    pub fn add_part(&mut self, container: Container, at: usize) -> Scanned<()> {
        let Scratch { items, entries, .. } = &*self.scratch;
        match container {
            Container::Array if items.len() < items.capacity() => {
                self.scratch.items.push(Value::Null)
            }
            Container::Object if entries.len() < entries.capacity() => {
                self.scratch.entries.push((Str::new(), Value::Null))
            }
            _ => self.grow(container, at)?,
        }
        Ok(())
    }

    #[cold]
    fn grow(&mut self, container: Container, at: usize) -> Scanned<()> {
        self.afford(0, at)?;
        match container {
            Container::Array => self.scratch.items.push(Value::Null),
            Container::Object => self.scratch.entries.push((Str::new(), Value::Null)),
        }
        Ok(())
    }

    /// Makes a `container` of the parts from `start` on, as the newest part of `parent`.
    #[inline(always)]
    pub fn close(
        &mut self,
        container: Container,
        start: usize,
        parent: Container,
        at: usize,
    ) -> Scanned<()> {
        match container {
            Container::Array => {
                self.afford_copy(&self.scratch.items, start, at)?;
                let array = Array::from(pop_from(&mut self.scratch.items, start));
                self.scratch.set_value(parent, Value::Array(array));
            }
            Container::Object => {
                self.afford_copy(&self.scratch.entries, start, at)?;
                // Names are compared before they are copied: reading a fresh copy would stall the processor.
                let is_distinct = Object::are_few_and_distinct(&self.scratch.entries[start..]);
                let entries = pop_from(&mut self.scratch.entries, start);
                let object = if is_distinct {
                    Object::from_distinct(entries)
                } else {
                    Object::from(entries)
                };
                self.scratch.set_value(parent, Value::Object(object));
            }
        }
        Ok(())
    }

    /// Only a large copy is checked beforehand. The next check of memory covers a small one.
    #[inline(always)]
    fn afford_copy<T>(&self, stack: &[T], start: usize, at: usize) -> Scanned<()> {
        let parts = &stack[start..];
        match size_of_val(parts) {
            ..=SMALL_BYTES => Ok(()),
            _ if parts.len() >= Array::MAX_LEN => Reason::Oversize.at(at),
            _ if takes_buffer(stack, start) => self.afford(size_of_val(&stack[..start]), at),
            bytes => self.afford(bytes, at),
        }
    }

    #[inline(always)]
    fn scalar(&mut self, at: usize, first: u8, parent: Container) -> Scanned {
        match first {
            b'"' => self.string(at + 1, |scratch, text| {
                scratch.set_value(parent, Value::String(text))
            }),
            b'0'..=b'9' | b'-' => {
                let (number, end) = self.lexer.short_number(at)?;
                match number {
                    Some((coefficient, exponent)) => self
                        .scratch
                        .set_value(parent, Number::small(coefficient, exponent).into()),
                    None => self.long_number(at, end, parent)?,
                }
                Ok(end)
            }
            _ => {
                let (truth, end) = self.lexer.word(at)?;
                if let Some(truth) = truth {
                    self.scratch.set_value(parent, Value::Bool(truth));
                }
                Ok(end)
            }
        }
    }

    #[cold]
    fn long_number(&mut self, at: usize, end: usize, parent: Container) -> Scanned<()> {
        self.scratch
            .set_value(parent, self.lexer.long_number(at, end)?.into());
        self.afford(0, at)
    }

    /// Reads the rest of a string, from just after its opening quote.
    #[inline(always)]
    pub fn string(&mut self, start: usize, put: impl FnOnce(&mut Scratch, Str)) -> Scanned {
        let (end, is_last) = self.lexer.run(start);
        if is_last && let Some(text) = Str::inline(self.lexer.text, start..end) {
            put(self.scratch, text);
            return Ok(end + 1);
        }
        let (text, end) = self.long_or_escaped(start, end, is_last)?;
        put(self.scratch, text);
        Ok(end)
    }

    #[inline(never)]
    pub fn long_or_escaped(
        &mut self,
        start: usize,
        mut end: usize,
        mut is_last: bool,
    ) -> Scanned<(Str, usize)> {
        let (lexer, mut from) = (self.lexer, start);
        loop {
            if self.scratch.unescaped.len() + (end - from) > Str::MAX_BYTES {
                return Reason::Oversize.at(start - 1);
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
