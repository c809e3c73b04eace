//! Operators that are added to the languages: written in VO, or functions of the host.

mod cbor;
mod lowering;
mod sets;

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use vo_expr::{Combiner, Error, Kind, Library, Result};

pub(super) use self::lowering::{Added, chosen};

/// A set of operators for `JSONLogic` and `JSONLogic-js`, to give to [`EngineBuilder::operators`]. It is cheap to clone.
///
/// [`Engine::operators`] makes one from a text in VO.
///
/// ```
/// use vo_crlf::{Engine, Operators, value};
///
/// let engine = Engine::builder().operators(Operators::built_in("flagd")?).build();
/// let rule = value!({"lang": "JSONLogic", "ast": {"sem_ver": [{"var": "app"}, ">=", "1.9"]}});
/// assert_eq!(engine.compile(&rule)?.evaluate(&value!({"app": "1.10.0"}))?, true);
/// # Ok::<(), vo_crlf::Error>(())
/// ```
///
/// [`EngineBuilder::operators`]: crate::EngineBuilder::operators
/// [`Engine::operators`]: crate::Engine::operators
#[derive(Clone)]
pub struct Operators(Arc<Set>);

struct Set {
    /// What messages call it.
    name: String,
    bodies: BTreeMap<String, Body>,
    warnings: Vec<Error>,
    is_pure: bool,
}

enum Body {
    Written {
        library: Library,
        /// Its place among the library's definitions.
        index: usize,
        takes_data: bool,
    },
    Native(Combiner),
}

impl Operators {
    /// The operators that `library` defines. It is `is_pure` if the languages that it may hold documents of are.
    pub(crate) fn written(name: &str, library: &Library, is_pure: bool) -> Result<Self> {
        let mut bodies = BTreeMap::new();
        for (index, definition) in library.definitions().enumerate() {
            let own = definition.name();
            let takes_data = match definition.parameters() {
                _ if own.starts_with('_') => continue,
                None => continue,
                Some(count @ (1 | 2)) => count == 2,
                Some(count) => {
                    let message = format!("the operator {own:?} of {name} has {count} parameters");
                    let hint = format!(
                        "write `fn {own}(arguments)` or `fn {own}(arguments, data)`; the name of a helper starts with `_`"
                    );
                    return Err(Error::new(Kind::Syntax, message).with_hint(hint));
                }
            };
            let library = library.clone();
            bodies.insert(
                own.to_owned(),
                Body::Written {
                    library,
                    index,
                    takes_data,
                },
            );
        }
        Ok(Self(Arc::new(Set {
            name: name.to_owned(),
            bodies,
            warnings: library.warnings().to_vec(),
            is_pure,
        })))
    }

    pub(crate) fn native(name: &str, function: Combiner) -> Self {
        Self(Arc::new(Set {
            name: "the host".to_owned(),
            bodies: BTreeMap::from([(name.to_owned(), Body::Native(function))]),
            warnings: Vec::new(),
            is_pure: false,
        }))
    }

    /// The names of the operators, sorted.
    ///
    /// ```
    /// assert!(vo_crlf::Operators::built_in("common")?.names().any(|name| name == "startsWith"));
    /// # Ok::<(), vo_crlf::Error>(())
    /// ```
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.bodies.keys().map(String::as_str)
    }

    /// What is legal in the set's text but probably not meant.
    ///
    /// ```
    /// assert!(vo_crlf::Operators::built_in("certlogic")?.warnings().is_empty());
    /// # Ok::<(), vo_crlf::Error>(())
    /// ```
    pub fn warnings(&self) -> &[Error] {
        &self.0.warnings
    }

    pub(super) fn is_pure(&self) -> bool {
        self.0.is_pure
    }
}

impl fmt::Debug for Operators {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Operators").field(&self.0.name).finish()
    }
}
