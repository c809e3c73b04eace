//! Values and tables as people read them.

use vo_value::{Array, Str, Table, Value};

use crate::methods;

methods!(
    pub(crate) static VALUE: &[Method];

    /// The text that a table shows: `True` or `False`, a string without quotes, an operator's token, a closure's name or `Fun i`. Other data is compact JSON.
    #[method("display", Tuples)]
    #[example("[true.display, VO.op('+').display]", r#"["True", "+"]"#)]
    fn display(cx: &mut Context, target: &Value) -> Result<Str> {
        target.display_text_within(cx)
    }
);

methods!(
    pub(crate) static ARRAY: &[Method];

    /// `{columns, rows}`: a row of display texts for each element, and a column for each simple component of any, with `#` where it is undefined.
    #[method("asTable", Tuples)]
    #[example(
        "[{a: 1}, {b: {c: true}}].asTable",
        r##"{"columns": ["a", "b.c"], "rows": [["1", "#"], ["#", "True"]]}"##
    )]
    fn as_table(cx: &mut Context, array: &Array) -> Result<Value> {
        let mut table = Table::new();
        for row in array {
            table.push_within(row, cx)?;
        }
        table.to_value_within(cx)
    }
);
