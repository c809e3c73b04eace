//! `vo methods`, and the page that it writes.

use vo_crlf::types_with_methods;
use vo_methods::own_methods;
use vo_value::{Value, value};

use crate::driver::{Dialogue, vo};

#[test]
fn every_method_has_an_example_on_the_page_and_it_is_right() {
    let page = vo(&["methods", "--markdown"], "").stdout;
    let blocks = page.split("```vo\n").skip(1);
    let examples = Vec::from_iter(blocks.map(|block| block.split_once("\n```").unwrap().0));
    assert_eq!(
        examples.len(),
        types_with_methods().flat_map(own_methods).count()
    );
    let mut server = Dialogue::start(&["serve"]);
    for example in examples {
        let (source, result) = example.rsplit_once("  # => ").unwrap();
        server.send(format!("{}\n", value!({"source": source})));
        let response: Value = server.line().parse().unwrap();
        assert_eq!(
            response.get("value"),
            Some(&result.parse().unwrap()),
            "{source}: {response}"
        );
    }
}

#[test]
fn a_type_or_a_name_chooses_the_methods() {
    let all = vo(&["methods"], "").stdout;
    assert!(all.contains("\nNumber\n    abs "), "{all}");
    let of_type = vo(&["methods", "string"], "").stdout;
    assert!(of_type.contains("String.upper\n") && !of_type.contains("Number.abs"));
    let of_name = vo(&["methods", "skip"], "").stdout;
    assert!(of_name.contains("String.skip(") && of_name.contains("Stream.skip("));
    let under = vo(&["methods", "Composite"], "").stdout;
    assert!(
        under.contains("String.value(")
            && under.contains("Array.value(")
            && !under.contains("Number.abs")
    );
    vo(&["methods", "Strng"], "").fails(2, &["did you mean \"String\"?"]);
}
