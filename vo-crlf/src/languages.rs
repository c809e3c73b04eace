//! The built-in languages.

use vo_expr::Compiler;

use crate::{json, jsonlogic, lambda, peg};

/// A compiler of every built-in language.
pub(crate) fn built_in() -> Compiler {
    let compiler = Compiler::new().language(json::Json);
    let compiler = jsonlogic::Options::default()
        .apply(compiler)
        .language(lambda::Lambda)
        .language(peg::Peg);
    #[cfg(feature = "jq")]
    let compiler = compiler.language(crate::jq::Jq);
    compiler
}
