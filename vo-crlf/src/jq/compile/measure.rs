//! How much a filter's text can cost to parse, found before jaq recurses into it.

/// Words after which the parser, or the tree, goes one level down.
const NESTING_WORDS: &[&str] = &[
    "and", "as", "def", "elif", "foreach", "if", "label", "or", "reduce", "try",
];

/// Commas are parsed in a loop. Only dropping them recurses, and that takes little stack.
const COMMAS_PER_LEVEL: usize = 32;

pub(super) struct Size {
    /// No less than the levels of brackets, operators and keywords around any term.
    pub(super) nesting: usize,
    /// The characters outside strings and comments, and the escapes.
    pub(super) code_length: usize,
}

/// The counts for one pair of brackets, without those nested in it.
#[derive(Default)]
struct Block {
    operators: usize,
    commas: usize,
    deepest_child: usize,
    is_interpolation: bool,
}

impl Block {
    fn nesting(&self) -> usize {
        self.operators + self.commas / COMMAS_PER_LEVEL + self.deepest_child
    }

    fn close_within(self, mut parent: Self) -> Self {
        parent.deepest_child = parent.deepest_child.max(self.nesting() + 1);
        parent
    }
}

pub(super) fn measure(text: &str) -> Size {
    let (mut block, mut open) = (Block::default(), Vec::new());
    let (mut rest, mut code_length, mut in_string) = (text, 0, false);
    while let Some(first) = rest.chars().next()
        && open.len() <= super::MAX_NESTING
    {
        let mut len = first.len_utf8();
        code_length += usize::from(!in_string && !first.is_whitespace());
        match (in_string, first) {
            (_, '"') => in_string = !in_string,
            (true, '\\') => {
                code_length += 1;
                len += rest[1..].chars().next().map_or(0, char::len_utf8);
                if rest.starts_with("\\(") {
                    let inner = Block {
                        is_interpolation: true,
                        ..Block::default()
                    };
                    open.push(std::mem::replace(&mut block, inner));
                    in_string = false;
                }
            }
            (true, _) => {}
            (_, '#') => len = comment_len(rest),
            (_, '(' | '[' | '{') => open.push(std::mem::take(&mut block)),
            (_, ')' | ']' | '}') => {
                if let Some(parent) = open.pop() {
                    in_string = block.is_interpolation;
                    block = block.close_within(parent);
                }
            }
            (_, ',') => block.commas += 1,
            (_, '?') if rest[1..].trim_start().starts_with(['?', '#']) => block.operators += 1,
            (_, '|' | '=' | '<' | '>' | '+' | '-' | '*' | '/' | '%') => block.operators += 1,
            (_, 'a'..='z' | 'A'..='Z' | '_') => {
                len = rest
                    .find(|c: char| !c.is_ascii_alphanumeric() && c != '_')
                    .unwrap_or(rest.len());
                // A keyword is matched at the end of the word, as jaq reads `1e5or` as a number and a keyword.
                block.operators +=
                    usize::from(NESTING_WORDS.iter().any(|word| rest[..len].ends_with(word)));
            }
            _ => {}
        }
        rest = &rest[len..];
    }
    let nesting = open.into_iter().rfold(block, Block::close_within).nesting();
    Size {
        nesting,
        code_length,
    }
}

/// A comment goes on past a line that ends in an odd number of backslashes.
fn comment_len(text: &str) -> usize {
    let mut len = 0;
    for line in text.split_inclusive('\n') {
        len += line.len();
        let line = line.strip_suffix('\n').unwrap_or(line);
        let line = line.strip_suffix('\r').unwrap_or(line);
        if (line.len() - line.trim_end_matches('\\').len()).is_multiple_of(2) {
            break;
        }
    }
    len
}
