//! Finding the name that a misspelt one was meant to be.

/// A program can raise errors in a loop, so the search has to be bounded.
const MOST_CANDIDATES: usize = 256;
const LONGEST_NAME: usize = 48;

/// The candidate that is fewest slips from `name`, if it is near enough to be meant.
pub fn nearest<'k>(name: &str, known: impl IntoIterator<Item = &'k str>) -> Option<&'k str> {
    let tolerance = match name.len() {
        0..=2 => 0,
        3..=5 => 1,
        6..=LONGEST_NAME => 2,
        _ => return None,
    };
    let candidates = known.into_iter().take(MOST_CANDIDATES);
    candidates
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= tolerance && *candidate != name)
        .filter_map(|candidate| {
            let near = |&slips: &usize| within(name.as_bytes(), candidate.as_bytes(), slips);
            Some(((0..=tolerance).find(near)?, candidate))
        })
        .min_by_key(|(slips, _)| *slips)
        .map(|(_, candidate)| candidate)
}

/// Whether `slips` insertions, deletions, changes or swaps turn `a` into `b`. Letter case is free.
fn within(a: &[u8], b: &[u8], slips: usize) -> bool {
    let pairs = a.iter().zip(b);
    let shared = pairs.take_while(|(x, y)| x.eq_ignore_ascii_case(y)).count();
    let (a, b) = (&a[shared..], &b[shared..]);
    if a.is_empty() || b.is_empty() {
        return a.len().max(b.len()) <= slips;
    }
    let Some(slips) = slips.checked_sub(1) else {
        return false;
    };
    let swapped = a.get(1) == b.first() && b.get(1) == a.first();
    within(&a[1..], &b[1..], slips)
        || within(&a[1..], b, slips)
        || within(a, &b[1..], slips)
        || (swapped && within(&a[2..], &b[2..], slips))
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn finds_a_swap_a_gap_and_a_change_of_case() {
        let known = ["length", "email", "names", "id"];
        assert_eq!(nearest("lenght", known), Some("length"));
        assert_eq!(nearest("emial", known), Some("email"));
        assert_eq!(nearest("name", known), Some("names"));
        assert_eq!(nearest("ID", known), Some("id"));
    }

    #[test]
    fn offers_nothing_for_a_distant_name() {
        assert_eq!(nearest("price", ["length", "email"]), None);
        assert_eq!(nearest("x", ["y"]), None);
    }
}
