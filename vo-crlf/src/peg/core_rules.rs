//! The core rules of RFC 5234, appendix B.1, which published grammars use without defining.

use super::pattern::{Grammar, Id, Pattern};

/// The rules that match one code point, each with its inclusive ranges.
const CLASSES: [(&str, &[(u8, u8)]); 14] = [
    ("ALPHA", &[(b'A', b'Z'), (b'a', b'z')]),
    ("BIT", &[(b'0', b'1')]),
    ("CHAR", &[(0x01, 0x7f)]),
    ("CR", &[CR]),
    ("CTL", &[(0x00, 0x1f), (0x7f, 0x7f)]),
    ("DIGIT", &[(b'0', b'9')]),
    ("DQUOTE", &[(b'"', b'"')]),
    // The RFC writes these letters as strings, which in ABNF match either case.
    ("HEXDIG", &[(b'0', b'9'), (b'A', b'F'), (b'a', b'f')]),
    ("HTAB", &[HTAB]),
    ("LF", &[LF]),
    ("OCTET", &[(0x00, 0xff)]),
    ("SP", &[SP]),
    ("VCHAR", &[(0x21, 0x7e)]),
    ("WSP", &[SP, HTAB]),
];

const CR: (u8, u8) = (b'\r', b'\r');
const LF: (u8, u8) = (b'\n', b'\n');
const HTAB: (u8, u8) = (b'\t', b'\t');
const SP: (u8, u8) = (b' ', b' ');

/// Defines those that `grammar` lacks. None of them refers to a rule of the grammar's own.
pub(super) fn define(grammar: &mut Grammar) {
    for (name, ranges) in CLASSES {
        let body = class(grammar, ranges);
        grammar.define(name.into(), body);
    }
    let line_end = vec![class(grammar, &[CR]), class(grammar, &[LF])];
    let line_end = grammar.add(Pattern::Sequence(line_end));
    grammar.define("CRLF".into(), line_end);

    let blank = class(grammar, &[SP, HTAB]);
    let folded_line = grammar.add(Pattern::Sequence(vec![line_end, blank]));
    let either = grammar.add(Pattern::Alternative(vec![blank, folded_line]));
    let white_space = grammar.add(Pattern::Star(either));
    grammar.define("LWSP".into(), white_space);
}

fn class(grammar: &mut Grammar, ranges: &[(u8, u8)]) -> Id {
    let range = |&(from, to): &(u8, u8)| grammar.add(Pattern::Range(from.into(), to.into()));
    let ranges = Vec::from_iter(ranges.iter().map(range));
    match ranges[..] {
        [only] => only,
        _ => grammar.add(Pattern::Alternative(ranges)),
    }
}
