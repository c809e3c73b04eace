//! Objects as collections.

use std::mem;

use vo_value::{Array, Object, Str, Value};

use super::array::array_of_pairs;
use crate::methods::core::object::{concatenate, name_list};
use crate::{Combiner, Operand, Rest, methods};

methods!(
    pub(crate) static OBJECT: &[Method];

    /// Whether there are no properties.
    #[method("isEmpty", Library)]
    #[example("{}.isEmpty()", "true")]
    fn is_empty(_: &mut Context, object: &Object) -> Result<bool> {
        Ok(object.is_empty())
    }

    /// Whether there is a property `name`. In text, `name in o`.
    #[method("contains", Library)]
    #[example("'a' in {a: null}", "true")]
    fn contains(cx: &mut Context, object: &Object, name: &Str) -> Result<bool> {
        Ok(cx.get(object, name)?.is_some())
    }

    /// The property `name`; `default`, or null, if there is none.
    #[method("get", Library)]
    #[example("{a: 1}.get('b', 0)", "0")]
    fn get(cx: &mut Context, object: &Object, name: &Str, default: Option<Value>) -> Result<Value> {
        let found = cx.get(object, name)?;
        Ok(found.cloned().or(default).unwrap_or_default())
    }

    /// The values of the properties, in order.
    #[method("values", Library)]
    #[example("{b: 1, a: 2}.values()", "[1, 2]")]
    fn values(cx: &mut Context, object: &Object) -> Result<Array> {
        cx.reserve(Array::bytes_for(object.len()))?;
        Ok(object.values().cloned().collect())
    }

    /// The properties as `[name, value]` pairs, in order.
    #[method("entries", Library)]
    #[example("{b: 1, a: 2}.entries()", r#"[["b", 1], ["a", 2]]"#)]
    fn entries(cx: &mut Context, object: &Object) -> Result<Array> {
        let pair = |(name, value): &(Str, Value)| (name.clone().into(), value.clone());
        array_of_pairs(cx, object.iter().map(pair))
    }

    /// The object with each value replaced by what `function` gives for it.
    #[method("mapValues", Library)]
    #[example("{a: 1, b: 2}.mapValues(x => x * 10)", r#"{"a": 10, "b": 20}"#)]
    fn map_values(cx: &mut Context, object: Object, function: Combiner) -> Result<Object> {
        cx.reserve(object.growth(0))?;
        cx.charge(object.len())?;
        let mut object = object;
        for value in object.values_mut() {
            *value = function.call(cx, &mut [Operand::Owned(mem::take(value))])?;
        }
        Ok(object)
    }

    /// The object without the properties `names`, which it need not have. They may come as one array.
    #[method("without", Library, throws(Type))]
    #[example("{a: 1, b: 2}.without('a', 'z')", r#"{"b": 2}"#)]
    fn without(cx: &mut Context, object: Object, names: Rest) -> Result<Object> {
        let mut unwanted = Object::new();
        for name in name_list(cx, &names)? {
            if cx.get(&object, name)?.is_some() {
                cx.insert(&mut unwanted, name.clone(), Value::Null)?;
            }
        }
        let mut object = object;
        if !unwanted.is_empty() {
            cx.reserve(object.growth(0))?;
            // Every name is looked up, and those that stay are indexed again.
            cx.charge(3 * object.len())?;
            cx.charge_text(object.names().map(|name| name.len()).sum())?;
            object.retain(|name, _| unwanted.position(name).is_none());
        }
        Ok(object)
    }

    /// The object with the properties of `other` added; one of the same name is replaced in its place. In text, `a + b`.
    #[method("plus", Library)]
    #[example("{a: 1, b: 2} + {a: 3}", r#"{"a": 3, "b": 2}"#)]
    fn plus(cx: &mut Context, object: Object, other: &Object) -> Result<Object> {
        concatenate(cx, object, other)
    }
);
