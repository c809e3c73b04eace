//! Looking for a property first where it was last found. Records of one source mostly have one layout.

use std::sync::atomic::Ordering::Relaxed;

use vo_value::{Object, Str, Value};

use crate::eval::code::Key;

impl Key {
    /// As [`search`](Self::search), with no call if the guess is right.
    #[inline(always)]
    pub(in crate::eval) fn find<'v>(&'v self, value: &'v Value) -> Option<&'v Value> {
        if let Value::Object(object) = value
            && let Some((own, value)) = object.entries().get(self.position.load(Relaxed) as usize)
            && self.short.matches(own)
        {
            return Some(value);
        }
        self.search(value)
    }

    /// The property `name`, whose position becomes the next guess.
    pub(in crate::eval) fn property<'v>(
        &self,
        object: &'v Object,
        name: &Str,
    ) -> Option<&'v Value> {
        let guess = object.entries().get(self.position.load(Relaxed) as usize);
        if let Some((_, value)) = guess.filter(|(own, _)| own == name) {
            return Some(value);
        }
        let position = object.position(name)?;
        // In a narrow object a scan is quick, and threads should not fight over the guess for it.
        if object.len() > 4 || self.position.load(Relaxed) == 0 {
            self.position.store(position as u32, Relaxed);
        }
        Some(&object.entries()[position].1)
    }
}
