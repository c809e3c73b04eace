//! What holds between parsing and printing.

use crate::dice::check;
use crate::texts::Text;
use crate::{parse, print};

#[test]
fn a_printed_text_parses_to_the_same_document() {
    check(1500, |Text(text)| {
        let document = parse(&text);
        let printed = print(&document);
        assert_eq!(parse(&printed), document, "{printed}");
    });
}

/// The positions of each pair of parentheses. No generated string or name holds one.
fn parentheses(text: &str) -> Vec<(usize, usize)> {
    let (mut open, mut pairs) = (Vec::new(), Vec::new());
    for (at, character) in text.char_indices() {
        match character {
            '(' => open.push(at),
            ')' => pairs.push((open.pop().unwrap(), at)),
            _ => {}
        }
    }
    pairs
}

#[test]
fn no_pair_of_parentheses_can_be_left_out() {
    check(300, |Text(text)| {
        let document = parse(&text);
        let printed = print(&document);
        for (open, close) in parentheses(&printed) {
            let mut shorter = printed.clone();
            shorter.remove(close);
            shorter.remove(open);
            let is_same = vo_expr::parse(&shorter).is_ok_and(|other| other == document);
            assert!(!is_same, "{printed}\ncould be\n{shorter}");
        }
    });
}

#[test]
fn a_damaged_text_parses_or_is_refused_at_a_place_inside_it() {
    check(1000, |(Text(text), at, inserted): (Text, u16, char)| {
        let at = text.floor_char_boundary(usize::from(at) % text.len());
        let damaged = [
            text[..at].to_owned(),
            format!("{}{inserted}{}", &text[..at], &text[at..]),
        ];
        for text in damaged {
            if let Err(error) = vo_expr::parse(&text) {
                let (whole, span) = error.place().unwrap().span().unwrap();
                assert_eq!(whole, text);
                assert!(whole.get(span).is_some());
            }
        }
    });
}
