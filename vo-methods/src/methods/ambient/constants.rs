//! The constants and types that `VO` names.

use vo_value::{Array, Object, Value, types};

use crate::methods;
use crate::methods::expression;

macro_rules! constants {
    ($($name:literal, $function:ident, $doc:literal, $value:expr, $source:literal, $outcome:literal;)*) => {
        methods!(
            pub(super) static METHODS: &[Method];
            $(
                #[doc = $doc]
                #[method($name, Core)]
                #[example($source, $outcome)]
                fn $function(_: &mut Context, _: &Value) -> Result<Value> {
                    Ok(Value::from($value))
                }
            )*
        );
    };
}

constants! {
    "null", null, "`null`.", Value::Null, "VO.null", "null";
    "true", yes, "`true`.", true, "VO.true", "true";
    "false", no, "`false`.", false, "VO.false", "false";
    "minusOne", minus_one, "`-1`.", -1, "VO.minusOne", "-1";
    "zero", zero, "`0`.", 0, "VO.zero", "0";
    "one", one, "`1`.", 1, "VO.one", "1";
    "two", two, "`2`.", 2, "VO.two", "2";
    "emptyString", empty_string, "The empty string.", "", "VO.emptyString", "\"\"";
    "emptyArray", empty_array, "The empty array.", Array::new(), "VO.emptyArray", "[]";
    "emptyObject", empty_object, "The empty object.", Object::new(), "VO.emptyObject", "{}";
    "Value", value, "The type of every value.", &types::VALUE, "VO.hasType(VO.Value)", "true";
    "Data", data, "The type of the values that JSON has.", &types::DATA,
        "VO.hasType(VO.Data)", "false";
    "Null", null_type, "The type of `null`.", &types::NULL, "null.hasType(VO.Null)", "true";
    "Boolean", boolean, "The type of `true` and `false`.", &types::BOOLEAN,
        "0.hasType(VO.Boolean)", "false";
    "Number", number, "The type of numbers.", &types::NUMBER, "1.5.hasType(VO.Number)", "true";
    "Composite", composite, "The type of strings, arrays and objects.", &types::COMPOSITE,
        "[].hasType(VO.Composite)", "true";
    "String", string, "The type of strings.", &types::STRING, "''.hasType(VO.String)", "true";
    "Array", array, "The type of arrays.", &types::ARRAY, "[].hasType(VO.Array)", "true";
    "Object", object, "The type of objects.", &types::OBJECT, "[].hasType(VO.Object)", "false";
    "Combiner", combiner, "The type of functions of every kind.", &types::COMBINER,
        "(1::plus).hasType(VO.Combiner)", "true";
    "Type", type_type, "The type of types.", &types::TYPE, "VO.Type.hasType(VO.Type)", "true";
    "Expression", expression, "The type of compiled documents.", &expression::EXPRESSION,
        "1.hasType(VO.Expression)", "false";
    "ValueExpr", value_expr, "The type of a compiled `value` node.", &expression::VALUE_EXPR,
        "VO.ValueExpr.hasType(VO.Type)", "true";
    "VariableExpr", variable_expr, "The type of a compiled `variable` node.",
        &expression::VARIABLE_EXPR, "VO.VariableExpr.hasType(VO.Type)", "true";
    "CombineExpr", combine_expr, "The type of a compiled `combination` node.",
        &expression::COMBINE_EXPR, "VO.CombineExpr.hasType(VO.Type)", "true";
    "MethodExpr", method_expr, "The type of a compiled `method` node.", &expression::METHOD_EXPR,
        "VO.MethodExpr.hasType(VO.Type)", "true";
}
