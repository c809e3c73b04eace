//! Breaking one line of text into indented lines, in linear time.

use vo_methods::{Context, Result};
use vo_value::heap::Held;

const COLUMNS: usize = 100;

const INDENT: usize = 2;

/// Without a cap, the size of the output would be the square of the depth of the tree.
const MAX_INDENT: usize = 48;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    /// Starts a group, which breaks at all its own `Break`s if it does not fit on its line.
    Begin,
    End,
    Indent,
    Dedent,
    Break,
    /// Breaks only if the text up to the next break does not fit.
    Fill,
    /// Always breaks, and so do the groups around it.
    Newline,
}

struct Placed {
    mark: Mark,
    byte: usize,
    /// Where it stands if nothing is broken.
    column: usize,
}

/// One line of text, with marks at the places where it may be broken.
#[derive(Default)]
pub(super) struct Layout {
    line: String,
    width: usize,
    marks: Vec<Placed>,
    held: Held,
    /// How many strings are open. Their lines are not broken.
    pub open_strings: usize,
}

impl Layout {
    pub fn push(&mut self, text: &str) {
        self.line.push_str(text);
        self.width += text.chars().count();
        self.held
            .set(self.line.capacity() + self.marks.capacity() * size_of::<Placed>());
    }

    pub fn mark(&mut self, mark: Mark) {
        if self.open_strings > 0 {
            return;
        }
        self.marks.push(Placed {
            mark,
            byte: self.line.len(),
            column: self.width,
        });
    }

    /// In characters.
    pub fn width(&self) -> usize {
        self.width
    }

    pub fn unbroken(self) -> String {
        self.line
    }

    /// For each `Begin` and `Fill`, the width of the text that it would keep on one line.
    fn widths(&self) -> Vec<usize> {
        let mut widths = vec![0; self.marks.len()];
        // Text that follows a group stays on its line, up to the next break.
        let (mut next_break, mut next_newline) = (self.width, usize::MAX);
        let mut ends = Vec::new();
        for (at, placed) in self.marks.iter().enumerate().rev() {
            match placed.mark {
                Mark::End => ends.push((at, next_break)),
                Mark::Begin => {
                    let (end, column) = ends.pop().unwrap_or((at, next_break));
                    let is_forced = next_newline < end;
                    widths[at] = if is_forced {
                        COLUMNS + 1
                    } else {
                        column - placed.column
                    };
                }
                Mark::Break | Mark::Fill | Mark::Newline => {
                    widths[at] = next_break - placed.column;
                    next_break = placed.column;
                    if placed.mark == Mark::Newline {
                        next_newline = at;
                    }
                }
                Mark::Indent | Mark::Dedent => {}
            }
        }
        widths
    }

    pub fn broken(self, cx: &mut Context<'_>) -> Result<String> {
        cx.reserve(self.line.len() + self.marks.len() * size_of::<usize>())?;
        let (mut text, mut held) = (String::new(), Held::default());
        let (mut byte, mut passed, mut column, mut indent) = (0, 0, 0, 0);
        let mut broken_groups = Vec::new();
        for (placed, width) in self.marks.iter().zip(self.widths()) {
            cx.charge(1)?;
            text.push_str(&self.line[byte..placed.byte]);
            column += placed.column - passed;
            (byte, passed) = (placed.byte, placed.column);
            let overflows = column + width > COLUMNS;
            match placed.mark {
                Mark::Begin => broken_groups.push(overflows),
                Mark::End => drop(broken_groups.pop()),
                Mark::Indent => indent += INDENT,
                Mark::Dedent => indent -= INDENT,
                Mark::Break if broken_groups.last() != Some(&true) => {}
                Mark::Fill if !overflows => {}
                Mark::Break | Mark::Fill | Mark::Newline => {
                    text.truncate(text.trim_end_matches(' ').len());
                    column = indent.min(MAX_INDENT);
                    text.push('\n');
                    text.extend(std::iter::repeat_n(' ', column));
                    held.set(text.capacity());
                }
            }
        }
        text.push_str(&self.line[byte..]);
        Ok(text)
    }
}
