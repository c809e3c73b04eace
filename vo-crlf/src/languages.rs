//! The built-in languages, and what an engine can tell a host about its own.

use vo_expr::{Compiler, Language};
use vo_value::Value;

use crate::{Engine, json, jsonlogic, lambda, peg};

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

impl Engine {
    /// The language called `name`, if it is allowed. VO itself is no [`Language`].
    ///
    /// ```
    /// assert!(vo_crlf::Engine::new().language("JSON").unwrap().is_textual());
    /// ```
    pub fn language(&self, name: &str) -> Option<&dyn Language> {
        self.0.find_language(name)
    }

    /// The name of the language that a bare `ast` seems to be in. It is a guess, fit only for advice.
    ///
    /// ```
    /// use vo_crlf::{Engine, value};
    ///
    /// assert_eq!(Engine::new().guess_language(&value!({"var": "a"})), Some("JSONLogic"));
    /// assert_eq!(Engine::new().guess_language(&value!({"kind": "value", "value": 1})), Some("VO"));
    /// ```
    pub fn guess_language(&self, ast: &Value) -> Option<&str> {
        let recognizes = |name: &&str| self.language(name).is_some_and(|own| own.recognizes(ast));
        let is_vo = |name: &&str| *name == "VO" && ast.get("kind").is_some();
        (self.languages().find(recognizes)).or_else(|| self.languages().find(is_vo))
    }
}
