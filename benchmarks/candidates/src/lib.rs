//! The JSON readers that VO could have used, each set up to keep numbers exact if it can.

use std::cell::RefCell;
use std::hint::black_box;

use jiter::{Jiter, JiterResult, JsonValue, Peek};
use vo_value::Value;
use vo_value::json::{Reader, Selection};

/// A way to read JSON text. Each function fails for a text that the reader refuses.
pub struct Candidate {
    pub name: &'static str,
    /// Builds and drops the reader's own tree, if this way has one.
    pub build: Option<fn(&str) -> bool>,
    /// Checks the text, building as little as the reader allows.
    pub validate: fn(&str) -> bool,
    /// Reads a number and gives its text.
    pub number: fn(&str) -> Option<String>,
}

pub const ALL: [Candidate; 5] = [
    Candidate {
        name: "VO",
        build: Some(|text| black_box(text.parse::<Value>()).is_ok()),
        validate: |text| {
            Reader::new()
                .select(&Selection::nothing())
                .read(text)
                .is_ok()
        },
        number: |text| Some(text.parse::<Value>().ok()?.to_string()),
    },
    Candidate {
        name: "sonic-rs",
        build: Some(|text| black_box(sonic(text)).is_some()),
        validate: |text| sonic_rs::from_str::<sonic_rs::LazyValue>(text).is_ok(),
        number: |text| Some(sonic(text)?.to_string()),
    },
    Candidate {
        name: "simd-json",
        build: Some(|text| {
            in_place(text, |bytes, buffers| {
                black_box(simd_json::to_borrowed_value_with_buffers(bytes, buffers)).is_ok()
            })
        }),
        validate: |text| {
            in_place(text, |bytes, buffers| {
                simd_json::to_tape_with_buffers(bytes, buffers).is_ok()
            })
        },
        number: |text| {
            Some(
                simd_json::to_owned_value(&mut text.as_bytes().to_vec())
                    .ok()?
                    .to_string(),
            )
        },
    },
    Candidate {
        name: "jiter",
        build: Some(|text| black_box(JsonValue::parse(text.as_bytes(), false)).is_ok()),
        validate: |text| {
            let mut jiter = Jiter::new(text.as_bytes());
            jiter.next_skip().is_ok() && jiter.finish().is_ok()
        },
        number: |text| match JsonValue::parse(text.as_bytes(), false).ok()? {
            JsonValue::Float(float) => Some(float.to_string()),
            JsonValue::BigInt(integer) => Some(integer.to_string()),
            _ => None,
        },
    },
    Candidate {
        name: "jiter, token by token",
        build: None,
        validate: |text| pull(&mut Jiter::new(text.as_bytes())).is_ok(),
        number: |text| {
            String::from_utf8(
                Jiter::new(text.as_bytes())
                    .next_number_bytes()
                    .ok()?
                    .to_vec(),
            )
            .ok()
        },
    },
];

fn sonic(text: &str) -> Option<sonic_rs::Value> {
    sonic_rs::Deserializer::from_str(text)
        .use_rawnumber()
        .deserialize()
        .ok()
}

/// simd-json overwrites its input, so it works on a copy. The buffers are reused, as it advises.
fn in_place(text: &str, read: fn(&mut [u8], &mut simd_json::Buffers) -> bool) -> bool {
    thread_local!(static KEPT: RefCell<(Vec<u8>, simd_json::Buffers)> = RefCell::default());
    KEPT.with_borrow_mut(|(copy, buffers)| {
        copy.clear();
        copy.extend_from_slice(text.as_bytes());
        read(copy, buffers)
    })
}

/// Walks every token with a stack of its own, which frees jiter from its limit on depth.
fn pull(jiter: &mut Jiter<'_>) -> JiterResult<()> {
    let mut in_object = Vec::new();
    let mut next = Some(jiter.peek()?);
    while let Some(peek) = next {
        next = None;
        match peek {
            Peek::Array => next = jiter.known_array()?,
            Peek::Object if jiter.known_object()?.is_some() => next = Some(jiter.peek()?),
            Peek::Object => {}
            Peek::String => _ = jiter.known_str()?,
            Peek::Null | Peek::True | Peek::False => jiter.known_skip(peek)?,
            _ => _ = jiter.known_number_bytes(peek)?,
        }
        if next.is_some() {
            in_object.push(peek == Peek::Object);
        }
        while let (None, Some(&is_object)) = (next, in_object.last()) {
            if !is_object {
                next = jiter.array_step()?;
            } else if jiter.next_key()?.is_some() {
                next = Some(jiter.peek()?);
            }
            if next.is_none() {
                in_object.pop();
            }
        }
    }
    jiter.finish()
}
