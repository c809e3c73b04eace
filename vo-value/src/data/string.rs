//! Strings of Unicode code points.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, Range};
use std::sync::{Arc, OnceLock};

use crate::data::raw::{Inline, Repr};
use crate::heap::Held;

/// An immutable string, counted and indexed in code points.
///
/// It derefs to `str`. Short strings need no allocation; longer ones are shared, slices included.
/// Appending to a string that nothing else refers to happens in place.
///
/// ```
/// let text = vo_value::Str::from("naïve 😀");
/// assert_eq!(text.char_count(), 7);
/// assert_eq!(text.char_at(6), Some('😀'));
/// assert_eq!(text.slice(2..5).as_str(), "ïve");
/// ```
#[derive(Clone)]
pub struct Str(Repr);

/// A string of at most 22 bytes, in a form that is quick to compare with many others.
///
/// ```
/// use vo_value::Str;
///
/// let paid = Str::from("paid").short().unwrap_or_default();
/// assert!(paid.matches(&"paid".into()) && !paid.matches(&"open".into()));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct ShortStr([u64; 3]);

impl ShortStr {
    /// Whether `text` is this string.
    #[inline(always)]
    pub fn matches(&self, text: &Str) -> bool {
        let [a, b, c] = &self.0;
        // Comparing the arrays with `==` would spill them to the stack.
        (text.0.words()).is_some_and(|[x, y, z]| (a ^ x) | (b ^ y) | (c ^ z) == 0)
    }
}

/// One that matches no string, not even the empty one.
impl Default for ShortStr {
    fn default() -> Self {
        Self([u64::MAX; 3])
    }
}

pub(crate) struct Buffer {
    text: String,
    /// Built when a text that is not ASCII is first indexed far from its ends.
    offsets: OnceLock<Box<CharOffsets>>,
    held: Held,
}

const BUFFER_BYTES: usize = size_of::<Buffer>() + 2 * size_of::<usize>();

/// The byte offset of every [`STRIDE`]th code point.
struct CharOffsets(Vec<u32>);

const STRIDE: usize = 64;

/// The least capacity of a buffer that appending makes.
const FIRST_CAPACITY: usize = 56;

impl CharOffsets {
    fn of(text: &str) -> Self {
        let mut offsets = Self(vec![0]);
        offsets.extend(text);
        offsets
    }

    fn extend(&mut self, text: &str) {
        let mut at = self.0.last().map_or(0, |&offset| offset as usize);
        loop {
            at += scan(&text[at..], STRIDE);
            if at == text.len() {
                return;
            }
            self.0.push(at as u32);
        }
    }

    fn truncate(&mut self, bytes: usize) {
        let kept = self.0.partition_point(|&offset| offset as usize <= bytes);
        self.0.truncate(kept);
    }

    /// The byte offset of the code point `index` places after the one at byte `start`.
    fn offset(&self, text: &str, start: usize, index: usize) -> usize {
        let before = self.0.partition_point(|&offset| offset as usize <= start) - 1;
        let lead = text[self.0[before] as usize..start].chars().count();
        let wanted = before * STRIDE + lead + index;
        let nearest = (wanted / STRIDE).min(self.0.len() - 1);
        let from = self.0[nearest] as usize;
        from + scan(&text[from..], wanted - nearest * STRIDE)
    }
}

/// Where code point `index` starts, or the length in bytes if it is past the end.
fn scan(text: &str, mut index: usize) -> usize {
    const EACH: u64 = u64::from_le_bytes([1; 8]);
    let mut at = 0;
    while index >= 8
        && let Some(&bytes) = text.as_bytes()[at..].first_chunk()
    {
        // Every byte but 0b10xxxxxx starts a code point. The product adds those up.
        let word = u64::from_le_bytes(bytes);
        let starts = (!word >> 7 | word >> 6) & EACH;
        index -= (starts.wrapping_mul(EACH) >> 56) as usize;
        at += 8;
    }
    let mut starts = (at..text.len()).filter(|&at| text.is_char_boundary(at));
    starts.nth(index).unwrap_or(text.len())
}

impl Str {
    /// The longest string, in bytes of UTF-8. As with `Vec`, building a longer one panics.
    pub const MAX_BYTES: usize = u32::MAX as usize;

    /// The empty string.
    pub const fn new() -> Self {
        Self(Repr::Inline(Inline::EMPTY))
    }

    /// The `range` of `text`, if there is a quick way to hold it inline.
    #[inline(always)]
    pub(crate) fn inline(text: &str, range: Range<usize>) -> Option<Self> {
        Repr::inline_within(text, range).map(Self)
    }

    /// The inline form, if the string has it: a zero, the text, zeros, and last the length.
    #[inline(always)]
    pub(crate) fn inline_bytes(&self) -> Option<&[u8; 24]> {
        self.0.bytes()
    }

    /// The count of the allocation, if there is one that nothing else refers to.
    pub(crate) fn own_held(&mut self) -> Option<&mut Held> {
        match &mut self.0 {
            Repr::Inline(_) => None,
            Repr::Shared { buffer, .. } => Some(&mut Arc::get_mut(buffer)?.held),
        }
    }

    fn shared(text: String, chars: usize) -> Self {
        assert!(text.len() <= Self::MAX_BYTES, "a Str holds at most 4 GiB");
        Self(Repr::Shared {
            chars: chars as u32,
            start: 0,
            end: text.len() as u32,
            buffer: Arc::new(Buffer {
                held: Held::new(BUFFER_BYTES + text.capacity()),
                offsets: OnceLock::new(),
                text,
            }),
        })
    }

    /// The text as UTF-8.
    #[inline]
    pub fn as_str(&self) -> &str {
        match &self.0 {
            Repr::Inline(inline) => inline.as_str(),
            Repr::Shared {
                start, end, buffer, ..
            } => &buffer.text[*start as usize..*end as usize],
        }
    }

    /// This string as a [`ShortStr`], if it has at most 22 bytes.
    #[inline(always)]
    pub fn short(&self) -> Option<ShortStr> {
        self.0.words().map(ShortStr)
    }

    /// The number of code points, in constant time.
    #[inline]
    pub fn char_count(&self) -> usize {
        match &self.0 {
            Repr::Inline(inline) => inline.as_str().chars().count(),
            Repr::Shared { chars, .. } => *chars as usize,
        }
    }

    /// The code point at `index`, without a walk from the start.
    pub fn char_at(&self, index: usize) -> Option<char> {
        self.as_str()[self.byte_offset(index)..].chars().next()
    }

    /// Where code point `index` starts, or the length in bytes if it is past the end.
    fn byte_offset(&self, index: usize) -> usize {
        let (text, chars) = (self.as_str(), self.char_count());
        match &self.0 {
            _ if index >= chars => text.len(),
            _ if chars == text.len() => index,
            Repr::Shared { start, buffer, .. } if index > STRIDE => {
                let whole = &buffer.text;
                let offsets = buffer
                    .offsets
                    .get_or_init(|| Box::new(CharOffsets::of(whole)));
                offsets.offset(whole, *start as usize, index) - *start as usize
            }
            _ => scan(text, index),
        }
    }

    /// The code points in `range`, which is clamped to the string. The text is shared, not copied.
    #[must_use]
    pub fn slice(&self, range: Range<usize>) -> Self {
        let upto = range.end.min(self.char_count());
        let from = range.start.min(upto);
        let bytes = self.byte_offset(from)..self.byte_offset(upto);
        match &self.0 {
            Repr::Shared { start, buffer, .. } if bytes.len() > Inline::CAPACITY => {
                Self(Repr::Shared {
                    chars: (upto - from) as u32,
                    start: start + bytes.start as u32,
                    end: start + bytes.end as u32,
                    buffer: Arc::clone(buffer),
                })
            }
            _ => Self::from(&self.as_str()[bytes]),
        }
    }

    /// Appends a code point.
    pub fn push(&mut self, c: char) {
        self.push_str(c.encode_utf8(&mut [0; 4]));
    }

    /// Appends text. Other strings that share this one's text are not affected.
    pub fn push_str(&mut self, tail: &str) {
        match &mut self.0 {
            _ if tail.is_empty() => return,
            Repr::Inline(inline) => {
                if let Some(longer) = inline.followed_by(tail) {
                    *inline = longer;
                    return;
                }
            }
            Repr::Shared {
                chars, end, buffer, ..
            } => {
                if let Some(buffer) = Arc::get_mut(buffer)
                    && buffer.has_room(*end, tail.len())
                {
                    buffer.overwrite(*end as usize, tail);
                    *end += tail.len() as u32;
                    *chars += tail.chars().count() as u32;
                    return;
                }
            }
        }
        let mut text = String::with_capacity(self.growth(tail.len()));
        text.push_str(self);
        text.push_str(tail);
        *self = Self::shared(text, self.char_count() + tail.chars().count());
    }

    /// The bytes that appending `additional` bytes would allocate: 0 where it happens in place.
    pub fn growth(&self, additional: usize) -> usize {
        let needed = self.len().saturating_add(additional);
        match &self.0 {
            _ if additional == 0 || needed <= Inline::CAPACITY => 0,
            Repr::Shared { end, buffer, .. } if Arc::strong_count(buffer) == 1 => {
                if buffer.has_room(*end, additional) {
                    0
                } else {
                    needed.max(self.len() + self.len() / 2)
                }
            }
            // A string that is appended to once usually grows again, so it gets spare room.
            _ => needed.max(FIRST_CAPACITY),
        }
    }
}

impl Buffer {
    fn has_room(&self, end: u32, additional: usize) -> bool {
        additional <= self.text.capacity().min(Str::MAX_BYTES) - end as usize
    }

    fn overwrite(&mut self, from: usize, tail: &str) {
        self.text.truncate(from);
        self.text.push_str(tail);
        if let Some(offsets) = self.offsets.get_mut() {
            offsets.truncate(from);
            offsets.extend(&self.text);
        }
        debug_assert_eq!(self.held.bytes(), BUFFER_BYTES + self.text.capacity());
    }
}

impl Default for Str {
    fn default() -> Self {
        Self::new()
    }
}

impl From<&str> for Str {
    #[inline]
    fn from(text: &str) -> Self {
        match Repr::inline(text) {
            Some(inline) => Self(inline),
            None => Self::shared(text.to_owned(), text.chars().count()),
        }
    }
}

impl From<String> for Str {
    fn from(text: String) -> Self {
        match Repr::inline(&text) {
            Some(inline) => Self(inline),
            None => {
                let chars = text.chars().count();
                Self::shared(text, chars)
            }
        }
    }
}

impl From<char> for Str {
    fn from(c: char) -> Self {
        Self::from(&*c.encode_utf8(&mut [0; 4]))
    }
}

impl Deref for Str {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl AsRef<str> for Str {
    fn as_ref(&self) -> &str {
        self
    }
}

impl Borrow<str> for Str {
    fn borrow(&self) -> &str {
        self
    }
}

impl PartialEq for Str {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        #[inline(never)]
        fn same_text(a: &Str, b: &Str) -> bool {
            a.as_str() == b.as_str()
        }
        match (self.0.words(), other.0.words()) {
            (Some(a), Some(b)) => a[0] == b[0] && (a[1] ^ b[1]) | (a[2] ^ b[2]) == 0,
            (None, None) => same_text(self, other),
            _ => false,
        }
    }
}

impl Eq for Str {}

impl PartialEq<str> for Str {
    fn eq(&self, other: &str) -> bool {
        self.as_str() == other
    }
}

impl PartialEq<&str> for Str {
    fn eq(&self, other: &&str) -> bool {
        self.as_str() == *other
    }
}

impl PartialOrd for Str {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// By code point, which is also the order of the UTF-8 bytes.
impl Ord for Str {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.as_str().cmp(other)
    }
}

impl Hash for Str {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_str().hash(state);
    }
}

impl fmt::Display for Str {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

impl fmt::Debug for Str {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}
