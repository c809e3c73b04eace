//! The page that `vo methods --markdown` writes.

use crate::{repository, shell};

#[test]
fn the_page_is_not_stale() {
    let page = std::fs::read_to_string(repository().join("docs/methods.md")).unwrap();
    assert!(
        page.replace("\r\n", "\n") == shell("vo methods --markdown"),
        "docs/methods.md is stale: run `cargo run -p vo-cli -- methods --markdown > docs/methods.md`"
    );
}
