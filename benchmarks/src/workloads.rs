//! The programs that are measured, each in the languages of its peers too.

use crate::data;

pub struct Rule {
    pub name: &'static str,
    pub vo: &'static str,
    pub json_logic: &'static str,
    /// Absent where CEL cannot say it.
    pub cel: Option<&'static str>,
}

pub const ELIGIBLE: &str = r#"customer.age >= 18 && status == "paid" && total > 500"#;

/// The rules of the first table.
pub const MAIN: [Rule; 4] = [
    Rule {
        name: "eligible",
        vo: ELIGIBLE,
        json_logic: r#"{"and": [{">=": [{"var": "customer.age"}, 18]},
                                {"===": [{"var": "status"}, "paid"]},
                                {">": [{"var": "total"}, 500]}]}"#,
        cel: Some(r#"customer.age >= 18u && status == "paid" && total > 500.0"#),
    },
    Rule {
        name: "tier",
        vo: r#"if customer.tier == "gold" then total * 0.8
               else if customer.tier == "silver" then total * 0.9 else total"#,
        json_logic: r#"{"if": [{"===": [{"var": "customer.tier"}, "gold"]}, {"*": [{"var": "total"}, 0.8]},
                               {"===": [{"var": "customer.tier"}, "silver"]}, {"*": [{"var": "total"}, 0.9]},
                               {"var": "total"}]}"#,
        cel: Some(
            r#"customer.tier == "gold" ? total * 0.8 : customer.tier == "silver" ? total * 0.9 : total"#,
        ),
    },
    Rule {
        name: "any",
        vo: "items.any(i => i.price > 190)",
        json_logic: r#"{"some": [{"var": "items"}, {">": [{"var": "price"}, 190]}]}"#,
        cel: Some("items.exists(i, i.price > 190.0)"),
    },
    Rule {
        name: "sum",
        vo: "items.reduce(0, (s, i) => s + i.price * i.qty)",
        json_logic: r#"{"reduce": [{"var": "items"},
                                   {"+": [{"var": "accumulator"}, {"*": [{"var": "current.price"}, {"var": "current.qty"}]}]},
                                   0]}"#,
        cel: None,
    },
];

/// Rules of other kinds over the same orders, to show whether the gains are general.
pub const OTHERS: [Rule; 5] = [
    Rule {
        name: "membership in a list",
        vo: r#"customer.country in ["FR", "DE", "NL", "JP"]"#,
        json_logic: r#"{"in": [{"var": "customer.country"}, ["FR", "DE", "NL", "JP"]]}"#,
        cel: Some(r#"customer.country in ["FR", "DE", "NL", "JP"]"#),
    },
    Rule {
        name: "search in a string",
        vo: r#"customer.email.contains("77")"#,
        json_logic: r#"{"in": ["77", {"var": "customer.email"}]}"#,
        cel: Some(r#"customer.email.contains("77")"#),
    },
    Rule {
        name: "joining strings",
        vo: r#"customer.name + " <" + customer.email + ">""#,
        json_logic: r#"{"cat": [{"var": "customer.name"}, " <", {"var": "customer.email"}, ">"]}"#,
        cel: Some(r#"customer.name + " <" + customer.email + ">""#),
    },
    Rule {
        name: "filter, then map",
        vo: "items.filter(i => i.qty > 2).map(i => i.sku)",
        json_logic: r#"{"map": [{"filter": [{"var": "items"}, {">": [{"var": "qty"}, 2]}]}, {"var": "sku"}]}"#,
        cel: Some("items.map(i, i.qty > 2u, i.sku)"),
    },
    Rule {
        name: "division that does not end",
        vo: "total / 7",
        json_logic: r#"{"/": [{"var": "total"}, 7]}"#,
        cel: Some("total / 7.0"),
    },
];

pub const WIDE: Rule = Rule {
    name: "two of 200 properties",
    vo: "column_8 > 50000 || column_150 < 500",
    json_logic: r#"{"or": [{">": [{"var": "column_8"}, 50000]}, {"<": [{"var": "column_150"}, 500]}]}"#,
    cel: Some("column_8 > 50000u || column_150 < 500.0"),
};

pub const RESHAPE: &str = "{id, name: customer.name, total: items.map(i => i.price * i.qty).sum}";

pub const FIB: &str = "fn fib(n) = if n < 2 then n else fib(n - 1) + fib(n - 2)";

/// A program that the command runs on a file of `count` records.
pub struct FileJob {
    pub name: &'static str,
    pub records: fn(usize) -> Vec<String>,
    pub count: usize,
    pub vo: &'static str,
    pub jq: &'static str,
}

pub const FILE_JOBS: [FileJob; 5] = [
    FileJob {
        name: "copy 50,000 orders",
        records: data::orders,
        count: 50_000,
        vo: "$",
        jq: ".",
    },
    FileJob {
        name: "50,000 pretty-printed orders",
        records: data::pretty_orders,
        count: 50_000,
        vo: "total > 500",
        jq: ".total > 500",
    },
    FileJob {
        name: "5,000 wide records",
        records: data::wide,
        count: 5000,
        vo: "column_8 + column_150",
        jq: ".column_8 + .column_150",
    },
    FileJob {
        name: "search 5,000 long strings",
        records: data::articles,
        count: 5000,
        vo: r#"body.contains("dry dry dry")"#,
        jq: r#".body | contains("dry dry dry")"#,
    },
    FileJob {
        name: "sum the floats of 5,000 tracks",
        records: data::tracks,
        count: 5000,
        vo: "points.map(p => p[0]).sum",
        jq: ".points | map(.[0]) | add",
    },
];
