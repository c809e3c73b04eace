//! The shapes of terms that jaq would parse otherwise than jq does, or nest too deeply.

use std::mem;

use jaq_core::load::lex::{StrPart, Tok, Token};
use jaq_core::load::parse::BinaryOp;
use jaq_core::ops::Math;

use super::Term;

/// The parts of a string that are joined one by one.
const MAX_STRING_PARTS: usize = 8;

/// No text can spell it.
const REMAINDER: &str = "$%";

/// Turns `a % b` into `a * $% * b`, which [`reshape`] turns back. jaq would bind `%` more tightly than `*` and `/`.
pub(super) fn disguise_remainders(tokens: &mut Vec<Token<&str>>) {
    for mut token in mem::take(tokens) {
        match &mut token {
            Token("%", _) => {
                tokens.extend([Token("*", Tok::Sym), Token(REMAINDER, Tok::Var)]);
                token = Token("*", Tok::Sym);
            }
            Token(_, Tok::Block(inner)) => disguise_remainders(inner),
            Token(_, Tok::Str(parts)) => {
                for part in parts {
                    if let StrPart::Term(Token(_, Tok::Block(inner))) = part {
                        disguise_remainders(inner);
                    }
                }
            }
            _ => {}
        }
        tokens.push(token);
    }
}

/// Restores a remainder, and makes a long object or string shallow.
pub(super) fn reshape(term: &mut Term<'_>) {
    let join = BinaryOp::Math(Math::Add);
    *term = match mem::take(term) {
        Term::BinOp(left, BinaryOp::Math(Math::Mul), right) => match *left {
            Term::BinOp(left, _, marker) if matches!(*marker, Term::Var(REMAINDER)) => {
                Term::BinOp(left, BinaryOp::Math(Math::Rem), right)
            }
            left => Term::BinOp(left.into(), BinaryOp::Math(Math::Mul), right),
        },
        Term::Obj(properties) if properties.len() > 2 => {
            let mut objects = properties
                .into_iter()
                .map(|property| Term::Obj(vec![property]));
            balanced(objects.len(), &mut objects, &join)
        }
        Term::Str(format, parts) if parts.len() > MAX_STRING_PARTS => {
            let mut texts = parts.into_iter().map(|part| Term::Str(format, vec![part]));
            balanced(texts.len(), &mut texts, &join)
        }
        other => other,
    };
}

/// The next `count` of `items`, joined by an associative operator.
pub(super) fn balanced<'s>(
    count: usize,
    items: &mut dyn Iterator<Item = Term<'s>>,
    operator: &BinaryOp<&'s str>,
) -> Term<'s> {
    if count <= 1 {
        return items.next().unwrap_or_default();
    }
    let left = balanced(count / 2, items, operator);
    let right = balanced(count - count / 2, items, operator);
    Term::BinOp(left.into(), operator.clone(), right.into())
}
