//! Logic and choice.

use vo_value::{Object, Value};

use super::shared::{required, take_scope};
use crate::dispatch::Convention;
use crate::{Methods, methods};

pub(super) static TABLE: Methods = Methods::new(&[METHODS]);

methods!(
    static METHODS: &[Method];

    /// The opposite. In text, `!a`.
    #[method("not", Core, intrinsic = Not)]
    #[signature("Boolean -> Boolean")]
    #[example("!true", "false")]
    fn not(_: &mut Context, truth: bool) -> Result<bool> {
        Ok(!truth)
    }

    /// Whether both are true; `other` is evaluated only if the target is. In text, `a && b`.
    #[method("and", Core, convention = Convention::Lazy(|target| target.as_bool() == Some(false)), intrinsic = And)]
    #[signature("Boolean.(Boolean) -> Boolean")]
    #[example("false && VO.throw('unreached')", "false")]
    fn and(_: &mut Context, truth: bool, other: bool) -> Result<bool> {
        Ok(truth && other)
    }

    /// Whether either is true; `other` is evaluated only if the target is not. In text, `a || b`.
    #[method("or", Core, convention = Convention::Lazy(|target| target.as_bool() == Some(true)), intrinsic = Or)]
    #[signature("Boolean.(Boolean) -> Boolean")]
    #[example("false || true", "true")]
    fn or(_: &mut Context, truth: bool, other: bool) -> Result<bool> {
        Ok(truth || other)
    }

    /// The result of the document `branches.then` if the target is true, else of `branches.else`.
    #[method("if", Core, throws(Missing, Syntax, Language), convention = Convention::Scoped, intrinsic = If)]
    #[signature("Boolean.(Object) -> Value")]
    #[example("if 1 < 2 then 'yes' else 'no'", r#""yes""#)]
    fn choose(cx: &mut Context, truth: bool, branches: &Object) -> Result<Value> {
        let scope = take_scope(cx);
        let branch = required("if", branches, if truth { "then" } else { "else" })?;
        cx.documents().evaluate(cx, branch, &scope)
    }
);
