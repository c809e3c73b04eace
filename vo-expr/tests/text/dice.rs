//! Seeded choices for the generators, and running a property over them.

use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};

pub struct Dice<'g>(pub &'g mut Gen);

impl Dice<'_> {
    pub fn below(&mut self, bound: usize) -> usize {
        const FACES: [u8; 256] = {
            let (mut faces, mut at) = ([0; 256], 0);
            while at < 256 {
                faces[at] = at as u8;
                at += 1;
            }
            faces
        };
        // `arbitrary` integers favour the extremes.
        let mut roll = || usize::from(*self.0.choose(&FACES).unwrap());
        (roll() << 8 | roll()) % bound
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// Up to `most` items, with commas between.
    pub fn list(&mut self, most: usize, mut item: impl FnMut(&mut Self) -> String) -> String {
        let items: Vec<_> = (0..self.below(most + 1)).map(|_| item(self)).collect();
        items.join(", ")
    }
}

/// Tries `property` on `count` cases, or on as many as `VO_PROPERTY_CASES` says.
pub fn check<A: Arbitrary>(count: u64, property: fn(A))
where
    fn(A): Testable,
{
    let setting = |name| {
        std::env::var(name)
            .ok()
            .map(|number| number.parse().unwrap())
    };
    let count = setting("VO_PROPERTY_CASES").unwrap_or(count);
    let seeded = Gen::from_size_and_seed(10, setting("VO_PROPERTY_SEED").unwrap_or(7));
    QuickCheck::new()
        .rng(seeded)
        .tests(count)
        .max_tests(count)
        .quickcheck(property);
}
