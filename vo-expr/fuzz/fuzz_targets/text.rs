//! Any text parses or is refused at a place inside it, and what parses prints back to the same document.
//!
//! From `vo-expr/fuzz`: `cargo run --example corpus`, then `cargo fuzz run -s none text -- -dict=vo.dict`.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    match vo_expr::parse(text) {
        Ok(document) => {
            let printed = vo_expr::print(&document).unwrap();
            assert_eq!(vo_expr::parse(&printed).unwrap(), document, "{printed}");
        }
        Err(error) => {
            let (whole, span) = error.place().unwrap().span().unwrap();
            assert!(whole == text && whole.get(span).is_some());
            assert!(!error.to_string().contains('\n'), "{error}");
        }
    }
});
