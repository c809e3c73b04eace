//! The constants and types that `VO` names.

use vo_value::{Array, Object, Value, types};

use crate::methods;
use crate::methods::expression;

macro_rules! constants {
    ($($name:literal: $class:literal, $function:ident, $doc:literal, $value:expr, $source:literal, $outcome:literal;)*) => {
        methods!(
            pub(super) static METHODS: &[Method];
            $(
                #[doc = $doc]
                #[method($name, Core)]
                #[signature(concat!("VO -> ", $class))]
                #[example($source, $outcome)]
                fn $function(_: &mut Context, _: &Value) -> Result<Value> {
                    Ok(Value::from($value))
                }
            )*
        );
    };
}

constants! {
    "null": "Null", null, "`null`.", Value::Null, "VO.null", "null";
    "true": "Boolean", yes, "`true`.", true, "VO.true", "true";
    "false": "Boolean", no, "`false`.", false, "VO.false", "false";
    "minusOne": "Number", minus_one, "`-1`.", -1, "VO.minusOne", "-1";
    "zero": "Number", zero, "`0`.", 0, "VO.zero", "0";
    "one": "Number", one, "`1`.", 1, "VO.one", "1";
    "two": "Number", two, "`2`.", 2, "VO.two", "2";
    "emptyString": "String", empty_string, "The empty string.", "", "VO.emptyString", "\"\"";
    "emptyArray": "[Never]", empty_array, "The empty array.", Array::new(), "VO.emptyArray", "[]";
    "emptyObject": "{Never}", empty_object, "The empty object.", Object::new(), "VO.emptyObject", "{}";
    "Value": "Type", value, "The type of every value.", &types::VALUE, "VO.hasType(VO.Value)", "true";
    "Data": "Type", data, "The type of the values that JSON has.", &types::DATA,
        "VO.hasType(VO.Data)", "false";
    "Null": "Type", null_type, "The type of `null`.", &types::NULL, "null.hasType(VO.Null)", "true";
    "Boolean": "Type", boolean, "The type of `true` and `false`.", &types::BOOLEAN,
        "0.hasType(VO.Boolean)", "false";
    "Number": "Type", number, "The type of numbers.", &types::NUMBER, "1.5.hasType(VO.Number)", "true";
    "Composite": "Type", composite, "The type of strings, arrays and objects.", &types::COMPOSITE,
        "[].hasType(VO.Composite)", "true";
    "String": "Type", string, "The type of strings.", &types::STRING, "''.hasType(VO.String)", "true";
    "Array": "Type", array, "The type of arrays.", &types::ARRAY, "[].hasType(VO.Array)", "true";
    "Object": "Type", object, "The type of objects.", &types::OBJECT, "[].hasType(VO.Object)", "false";
    "Combiner": "Type", combiner, "The type of functions of every kind.", &types::COMBINER,
        "(1::plus).hasType(VO.Combiner)", "true";
    "Type": "Type", type_type, "The type of types.", &types::TYPE, "VO.Type.hasType(VO.Type)", "true";
    "Expression": "Type", expression, "The type of compiled documents.", &expression::EXPRESSION,
        "1.hasType(VO.Expression)", "false";
    "ValueExpr": "Type", value_expr, "The type of a compiled `value` node.", &expression::VALUE_EXPR,
        "VO.ValueExpr.hasType(VO.Type)", "true";
    "VariableExpr": "Type", variable_expr, "The type of a compiled `variable` node.",
        &expression::VARIABLE_EXPR, "VO.VariableExpr.hasType(VO.Type)", "true";
    "CombineExpr": "Type", combine_expr, "The type of a compiled `combination` node.",
        &expression::COMBINE_EXPR, "VO.CombineExpr.hasType(VO.Type)", "true";
    "MethodExpr": "Type", method_expr, "The type of a compiled `method` node.", &expression::METHOD_EXPR,
        "VO.MethodExpr.hasType(VO.Type)", "true";
}
