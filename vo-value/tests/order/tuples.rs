//! Chains, the internal form and tables.

use vo_value::{ChainError, Meter, Table, Value, value};

use crate::check;
use crate::sample::Sample;

/// The components at every depth, a parent before its children.
fn descendants(value: &Value) -> Vec<&Value> {
    let children = match value {
        Value::Array(array) => array.iter().collect(),
        Value::Object(object) => object.values().collect(),
        _ => Vec::new(),
    };
    let with_own = |child| [vec![child], descendants(child)].concat();
    children.into_iter().flat_map(with_own).collect()
}

#[test]
fn the_chain_of_each_embedded_component_finds_that_very_one() {
    fn property(Sample(value): Sample) -> bool {
        let chains = value.embedded_components();
        let found = chains.iter().map(|chain| value.chain(chain).unwrap());
        let expected = descendants(&value).into_iter().map(std::ptr::from_ref);
        found.map(std::ptr::from_ref).eq(expected)
    }
    check(property as fn(_) -> _);
}

#[test]
fn the_simple_components_are_the_atomic_ones() {
    fn property(Sample(value): Sample) -> bool {
        let mut chains = value.embedded_components();
        chains.retain(|chain| value.chain(chain).unwrap().is_atomic());
        chains == value.simple_components()
    }
    check(property as fn(_) -> _);
}

#[test]
fn a_tuple_has_no_arrays_and_the_same_components() {
    fn property(Sample(value): Sample) -> bool {
        let tuple = value.to_tuple();
        let is_kept = |chain: &str| tuple.chain(chain) == value.chain(chain);
        let is_array = |part: &Value| part.as_array().is_some();
        !is_array(&tuple)
            && !descendants(&tuple).into_iter().any(is_array)
            && tuple.embedded_components() == value.embedded_components()
            && value.simple_components().iter().all(|chain| is_kept(chain))
            && tuple.to_tuple() == tuple
    }
    check(property as fn(_) -> _);
}

#[test]
fn any_text_is_a_chain_or_is_refused_whatever_the_value() {
    fn property(Sample(value): Sample, picks: Vec<u8>) -> bool {
        let pick = |n: &u8| ['a', '0', '.', '"', '\\', 'é'][usize::from(n % 6)];
        let chain: String = picks.iter().take(7).map(pick).collect();
        let is_refused =
            |root: &Value| matches!(root.chain(&chain), Err(ChainError::Syntax { .. }));
        is_refused(&value) == is_refused(&Value::Null)
    }
    check(property as fn(_, _) -> _);
}

#[test]
fn a_broken_chain_tells_where() {
    let value = value!({"a": {"b": 1}});
    let message = |chain| value.chain(chain).unwrap_err().to_string();
    assert_eq!(
        message("a.c.d"),
        r#"no component "c" at byte 2 of the chain"#
    );
    assert!(message("a.b.").ends_with("at byte 4"));
}

#[test]
fn the_texts_of_data_are_its_json() {
    fn property(Sample(value): Sample) -> bool {
        let array = value!([value]);
        let debug = array.debug_string().replace("@<Type ", "").replace('>', "");
        let json = array.to_string();
        array.display_text() == *json && debug == json
    }
    check(property as fn(_) -> _);
}

/// What the specification puts in a row's column.
fn cell<'v>(row: &'v Value, column: &str) -> Option<&'v Value> {
    match column {
        "*" => Some(row).filter(|row| row.is_atomic()),
        chain => row.chain(chain).ok().filter(|v| descendants(v).is_empty()),
    }
}

#[test]
fn a_table_has_each_cell_under_its_chain_in_order_of_first_appearance() {
    fn property(samples: Vec<Sample>) -> bool {
        let rows = Vec::from_iter(samples.iter().take(5).map(|sample| &sample.0));
        let mut columns = Vec::new();
        for row in &rows {
            for chain in [vec!["*".into()], row.embedded_components()].concat() {
                if cell(row, &chain).is_some() && !columns.contains(&chain) {
                    columns.push(chain);
                }
            }
        }
        let table = Table::from_iter(rows.iter().copied());
        let is_right = |(at, cells): (usize, Vec<_>)| {
            let expected = Vec::from_iter(columns.iter().map(|chain| cell(rows[at], chain)));
            let looked_up = (0..columns.len()).map(|column| table.cell(at, column));
            looked_up.eq(expected.iter().copied()) && cells == expected
        };
        table.columns().eq(&columns)
            && table.rows().len() == rows.len()
            && table.rows().map(Vec::from_iter).enumerate().all(is_right)
            && table.cell(rows.len(), 0).is_none()
    }
    check(property as fn(_) -> _);
}

/// Allows this many more requests.
struct Allowance(usize);

impl Meter for Allowance {
    type Error = ();

    fn charge(&mut self, _: usize) -> Result<(), ()> {
        self.0 = self.0.checked_sub(1).ok_or(())?;
        Ok(())
    }

    fn reserve(&mut self, _: usize) -> Result<(), ()> {
        self.charge(1)
    }
}

#[test]
fn a_row_refused_at_any_point_leaves_the_table_as_it_was() {
    let (first, second) = (value!({"a": 1}), value!({"b": [2, 3], "a": 4}));
    let mut table = Table::from_iter([&first]);
    let mut refusals = 0;
    while table
        .push_within(&second, &mut Allowance(refusals))
        .is_err()
    {
        assert_eq!(
            table.to_value(),
            value!({"columns": ["a"], "rows": [["1"]]})
        );
        refusals += 1;
    }
    assert!(refusals > 3);
    let rows = value!([["1", "#", "#"], ["4", "2", "3"]]);
    assert_eq!(
        table.to_value(),
        value!({"columns": ["a", "b.0", "b.1"], "rows": rows})
    );
}
