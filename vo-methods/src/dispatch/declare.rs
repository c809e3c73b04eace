//! The macro that declares methods.

/// Declares a group of methods as ordinary functions, and a `static` that lists them.
///
/// A function takes the [`Context`](crate::Context), the target, then the parameters, each of a type that
/// is an [`Argument`](crate::Argument). Counts and classes are checked before it runs. It returns
/// anything that converts into a value.
///
/// `#[method]` has the name (further names after a `|`), the [`Level`](crate::Level), and the
/// [`Kind`](crate::Kind)s that the body throws. The other attributes are optional, and come in this order:
///
/// | attribute | gives |
/// |---|---|
/// | `#[signature("[T] -> T")]` | the [types](crate::Method::signature); without it, those of the result and of callbacks are unknown |
/// | `#[elsewhere("head")]` | the method's names in other languages, for the hint when one of them is typed |
/// | `#[hint(Number, "...")]` | the hint when an argument of that class does not fit |
/// | `#[example("[7].first", "7")]` | an expression, and its result as JSON |
///
/// ```
/// use vo_methods::{Context, Count, Limits, Operand, Result, methods};
/// use vo_value::{Str, Value};
///
/// methods!(
///     static SHOUTING: &[Method];
///
///     /// The string with `count` exclamation marks after it.
///     #[method("shout", Host, throws(Range))]
///     #[signature("String.(Number) -> String")]
///     #[example("'hey'.shout(2)", r#""hey!!""#)]
///     fn shout(cx: &mut Context, text: &Str, count: Count) -> Result<String> {
///         cx.reserve(text.len().saturating_add(count.get()))?;
///         Ok(format!("{text}{}", "!".repeat(count.get())))
///     }
/// );
///
/// let mut operands = [Value::from("hey"), Value::from(2)].map(Operand::Owned);
/// let result = SHOUTING[0].call(&mut Context::new(&Limits::DEFAULT), &mut operands)?;
/// assert_eq!(result, Value::from("hey!!"));
/// # Ok::<(), vo_methods::Error>(())
/// ```
#[macro_export]
macro_rules! methods {
    (
        $(#[$group_meta:meta])*
        $group_vis:vis static $group:ident: &[Method];
        $(
            $(#[doc = $doc:literal])+
            #[method(
                $($name:literal)|+, $level:ident
                $(, throws($($kind:ident),+))?
                $(, convention = $convention:expr)?
                $(, intrinsic = $intrinsic:ident)? $(,)?
            )]
            $(#[signature($signature:expr $(,)?)])?
            $(#[elsewhere($($foreign:literal),+ $(,)?)])?
            $(#[hint($given:ident, $hint:literal $(,)?)])?
            $(#[example($source:literal, $outcome:literal $(,)?)])?
            $vis:vis fn $function:ident(
                $cx:tt: &mut Context $(, $operand:tt: $type:ty)+ $(,)?
            ) -> Result<$result:ty> $body:block
        )*
    ) => {
        $(
            $(#[doc = $doc])+
            #[inline]
            $vis fn $function(
                $cx: &mut $crate::Context<'_> $(, $operand: $type)+
            ) -> $crate::Result<$result> $body
        )*

        $(#[$group_meta])*
        $group_vis static $group: &[$crate::Method] = &[$(
            $crate::Method::new($crate::internal::Declaration {
                names: &[$($name),+],
                level: $crate::Level::$level,
                convention: [$($convention,)? $crate::internal::Convention::Plain][0],
                intrinsic: [$(Some($crate::internal::Intrinsic::$intrinsic),)? None][0],
                signature: [$(Some(($signature, {
                    static PARSED: $crate::internal::Overloads = $crate::internal::Overloads::new();
                    &PARSED
                })),)? None][0],
                elsewhere: &[$($($foreign),+)?],
                hint: [$(Some((stringify!($given), $hint)),)? None][0],
                throws: &[$($($crate::Kind::$kind),+)?],
                doc: concat!($($doc),+),
                example: [$(Some(($source, $outcome)),)? None][0],
                operands: &[$($crate::Parameter::new(
                    stringify!($operand),
                    <$type as $crate::Argument>::CLASS,
                    <$type as $crate::Argument>::PRESENCE,
                )),+],
                body: |cx, mut operands| {
                    $function(cx $(, <$type as $crate::Argument>::take(&mut operands)?)+)
                        .map(::core::convert::Into::into)
                },
            })
        ),*];
    };
}
