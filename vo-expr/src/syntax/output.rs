//! The printer's state, and how it writes names, constants and lists within the budget.

use vo_methods::{Context, Limit, Result, stack};
use vo_value::json::NonData;
use vo_value::{Str, Value};

use super::generated::{self, Tildes};
use super::layout::{Layout, Mark};
use super::node::{Fidelity, constant_name};
use super::print::Slot;
use super::shape::Shaper;
use super::token;

pub(super) struct Printer<'p, 'h> {
    pub shaper: Shaper<'p, 'h>,
    pub layout: Layout,
    /// About how many levels the text nests here.
    pub nesting: usize,
    /// The characters that an excerpt has room for. Printing fails once they are written.
    pub room: Option<usize>,
}

impl<'p, 'h> Printer<'p, 'h> {
    /// A printer that takes names with this many `tildes` for generated ones.
    pub fn new(
        cx: &'p mut Context<'h>,
        fidelity: Fidelity,
        room: Option<usize>,
        tildes: usize,
    ) -> Self {
        Self {
            shaper: Shaper {
                cx,
                fidelity,
                is_excerpt: room.is_some(),
                tildes: Tildes::new(tildes),
                has_shorthand: true,
            },
            layout: Layout::default(),
            nesting: 0,
            room,
        }
    }

    pub fn text(&mut self, text: &str) -> Result<()> {
        self.shaper.cx.charge(1)?;
        self.shaper.cx.reserve(text.len())?;
        self.layout.push(text);
        match self.room {
            Some(room) if self.layout.width() > room => Err(self.shaper.cx.exceeded(Limit::Memory)),
            _ => Ok(()),
        }
    }

    /// A space, at which the line may break.
    pub fn space(&mut self, mark: Mark) -> Result<()> {
        self.text(" ")?;
        self.layout.mark(mark);
        Ok(())
    }

    pub fn group(&mut self, print: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.layout.mark(Mark::Begin);
        print(self)?;
        self.layout.mark(Mark::End);
        Ok(())
    }

    pub fn indented(&mut self, print: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.layout.mark(Mark::Indent);
        print(self)?;
        self.layout.mark(Mark::Dedent);
        Ok(())
    }

    /// Items between two `brackets`, with a comma and the mark `between` after all but the last.
    pub fn list<T>(
        &mut self,
        brackets: &str,
        items: &[T],
        between: Mark,
        mut print: impl FnMut(&mut Self, &T) -> Result<()>,
    ) -> Result<()> {
        let Some((first, others)) = items.split_first() else {
            return self.text(brackets);
        };
        self.group(|printer| {
            printer.text(&brackets[..1])?;
            printer.indented(|printer| {
                printer.layout.mark(Mark::Break);
                print(printer, first)?;
                others.iter().try_for_each(|item| {
                    printer.text(",")?;
                    printer.space(between)?;
                    print(printer, item)
                })
            })?;
            printer.layout.mark(Mark::Break);
            printer.text(&brackets[1..])
        })
    }

    /// A variable's name.
    pub fn name(&mut self, name: &Str) -> Result<()> {
        self.shaper.cx.charge_text(name.len())?;
        self.shaper.tildes.note_written(name);
        match generated::pattern_of(name).filter(|_| self.room.is_some()) {
            // An excerpt from inside a shorthand shows what was written in place of the name.
            Some("") => self.text("…"),
            Some(pattern) => self.text(pattern),
            None => self.identifier(name, token::is_name),
        }
    }

    /// A name after a dot, where it may be a keyword.
    pub fn word(&mut self, name: &Str) -> Result<()> {
        self.identifier(name, token::is_word)
    }

    fn identifier(&mut self, name: &Str, is_plain: fn(&str) -> bool) -> Result<()> {
        self.shaper.cx.charge_text(name.len())?;
        if is_plain(name) {
            return self.text(name);
        }
        let json = self
            .shaper
            .cx
            .json_text(&name.clone().into(), NonData::Refuse)?;
        // JSON escapes every `"`, so each match here is an escaped quote, never the end of an escaped backslash.
        let escaped = json[1..json.len() - 1]
            .replace("\\\"", "\"")
            .replace('`', "\\`");
        self.text(&format!("`{escaped}`"))
    }

    /// A string with interpolations, whose `parts` are texts and calls of `asText`.
    pub fn template(&mut self, parts: &[Value]) -> Result<()> {
        self.layout.open_strings += 1;
        self.text("\"")?;
        for part in parts {
            if let Some(value) = self.shaper.interpolated(part) {
                self.text("\\(")?;
                self.expression(value, Slot::ITEM)?;
                self.text(")")?;
            } else if let Some(text) = constant_name(part) {
                let shown = self
                    .room
                    .map_or(text.clone(), |room| text.slice(0..room + 1));
                let json = self.shaper.cx.json_text(&shown.into(), NonData::Refuse)?;
                self.text(&json[1..json.len() - 1])?;
            }
        }
        self.layout.open_strings -= 1;
        self.text("\"")
    }

    /// Whether `text` has backslashes, and can go without escapes in a raw string.
    fn suits_raw(&self, text: &str) -> bool {
        self.room.is_none_or(|room| text.len() <= room)
            && text.contains('\\')
            && !text.contains(|c: char| c == '"' || c.is_control())
    }

    /// A property's name, and the colon.
    pub fn key(&mut self, name: &Str, is_json: bool) -> Result<()> {
        self.shaper.cx.charge_text(name.len())?;
        match !is_json && token::is_word(name) {
            true => self.text(name)?,
            false => self.constant(&name.clone().into(), true)?,
        }
        self.text(": ")
    }

    /// Unless `is_json`, names go without quotes and strings without escapes where they can.
    pub fn constant(&mut self, value: &Value, is_json: bool) -> Result<()> {
        match (value, self.room) {
            (Value::Array(elements), _) => {
                let is_composite = |one: &Value| matches!(one, Value::Array(_) | Value::Object(_));
                let is_filled = self.room.is_none() && !elements.iter().any(is_composite);
                let between = if is_filled { Mark::Fill } else { Mark::Break };
                self.list("[]", elements, between, |printer, element| {
                    stack::guard(|| printer.constant(element, is_json))
                })
            }
            (Value::Object(object), _) => self.list(
                "{}",
                object.entries(),
                Mark::Break,
                |printer, (name, value)| {
                    printer.key(name, is_json)?;
                    stack::guard(|| printer.constant(value, is_json))
                },
            ),
            (Value::String(text), _) if !is_json && self.suits_raw(text) => {
                self.shaper.cx.charge_text(text.len())?;
                ["r\"", text, "\""]
                    .into_iter()
                    .try_for_each(|part| self.text(part))
            }
            (_, Some(room)) => self.text(&value.abridged(room.saturating_add(1))),
            (_, None) => {
                let json = self.shaper.cx.json_text(value, NonData::Refuse)?;
                self.text(&json)
            }
        }
    }
}
