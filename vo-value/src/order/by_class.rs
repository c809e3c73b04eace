//! Comparison within one class: by the total order, or by the order that the class prefers.

use crate::{Comparison, Meter, Unmetered, Value};

impl Value {
    /// Whether two values of one class are equal; `None` if their classes differ or they cannot be compared.
    ///
    /// It is `Some(true)` exactly where [`total_order`](Self::total_order) finds them the same.
    ///
    /// ```
    /// use vo_value::Value;
    ///
    /// assert_eq!(Value::from(1).total_eq(&Value::from(2)), Some(false));
    /// assert_eq!(Value::from(1).total_eq(&Value::from("1")), None);
    /// ```
    pub fn total_eq(&self, other: &Value) -> Option<bool> {
        let Ok(equal) = self.total_eq_within(other, &mut Unmetered);
        equal
    }

    /// [`total_eq`](Self::total_eq), with `meter` bounding the work.
    pub fn total_eq_within<M: Meter>(
        &self,
        other: &Value,
        meter: &mut M,
    ) -> Result<Option<bool>, M::Error> {
        if self.class() != other.class() {
            return Ok(None);
        }
        self.equals_within(other, meter)
    }

    /// The places of two values of one class in the total order. Different classes are incomparable.
    pub fn total_order(&self, other: &Value) -> Comparison {
        let Ok(comparison) = self.total_order_within(other, &mut Unmetered);
        comparison
    }

    /// [`total_order`](Self::total_order), with `meter` bounding the work.
    pub fn total_order_within<M: Meter>(
        &self,
        other: &Value,
        meter: &mut M,
    ) -> Result<Comparison, M::Error> {
        if self.class() != other.class() {
            return Ok(Comparison::Incomparable);
        }
        self.compare_within(other, meter)
    }

    /// Whether this value's class takes it to equal `other`, of any class; `None` if it refuses to say.
    ///
    /// It follows [`Custom::per_order`](crate::Custom::per_order), and is plain equality without one.
    pub fn per_eq(&self, other: &Value) -> Option<bool> {
        let Ok(equal) = self.per_eq_within(other, &mut Unmetered);
        equal
    }

    /// [`per_eq`](Self::per_eq), with `meter` bounding the work.
    pub fn per_eq_within<M: Meter>(
        &self,
        other: &Value,
        meter: &mut M,
    ) -> Result<Option<bool>, M::Error> {
        Ok(match self.own_order(other) {
            None => self.equals_within(other, meter)?,
            Some(Comparison::Ordered(order)) => Some(order.is_eq()),
            Some(Comparison::Unordered) => Some(false),
            Some(Comparison::Incomparable) => None,
        })
    }

    /// How this value's class orders it against `other`, of any class.
    ///
    /// It follows [`Custom::per_order`](crate::Custom::per_order), and is the total order without one.
    ///
    /// ```
    /// use std::cmp::Ordering;
    /// use vo_value::{Comparison, Value};
    ///
    /// let (number, text) = (Value::from(1), Value::from("1"));
    /// assert_eq!(number.per_order(&text), Comparison::Ordered(Ordering::Less));
    /// assert_eq!(number.total_order(&text), Comparison::Incomparable);
    /// ```
    pub fn per_order(&self, other: &Value) -> Comparison {
        let Ok(comparison) = self.per_order_within(other, &mut Unmetered);
        comparison
    }

    /// [`per_order`](Self::per_order), with `meter` bounding the work.
    pub fn per_order_within<M: Meter>(
        &self,
        other: &Value,
        meter: &mut M,
    ) -> Result<Comparison, M::Error> {
        match self.own_order(other) {
            Some(comparison) => Ok(comparison),
            None => self.compare_within(other, meter),
        }
    }

    fn own_order(&self, other: &Value) -> Option<Comparison> {
        match self {
            Value::Opaque(opaque) => opaque.custom().per_order(other),
            _ => None,
        }
    }
}
