//! Nicolas Seriot's JSONTestSuite, from the folder that `VO_PUBLIC_SUITES` names.

use std::path::Path;
use std::{env, fs};

use vo_value::Value;
use vo_value::json::{Reader, Selection};

use crate::oracles::assert_selection_agrees;
use crate::selection;

#[test]
#[ignore = "needs the public suites: set VO_PUBLIC_SUITES"]
fn the_public_suite_passes_whole_and_selected() {
    let folder = env::var("VO_PUBLIC_SUITES").expect("VO_PUBLIC_SUITES names a folder");
    let (mut accepted, mut refused) = (0, 0);
    for file in fs::read_dir(Path::new(&folder).join("json")).unwrap() {
        let file = file.unwrap();
        let (name, bytes) = (
            file.file_name().into_string().unwrap(),
            fs::read(file.path()).unwrap(),
        );
        let read = Value::from_slice(&bytes);
        if name.starts_with("y_") {
            assert!(read.is_ok(), "{name}: {read:?}");
            accepted += 1;
        } else if name.starts_with("n_") {
            assert!(read.is_err(), "{name}: {read:?}");
            refused += 1;
        }
        let embedded = [
            br#"{"first":0,"case":"#,
            &bytes[..],
            br#","a":1}"#,
            &[b' '; 70],
        ]
        .concat();
        for part in [
            Selection::nothing(),
            selection(&["a"]),
            selection(&["[].a", "length"]),
        ] {
            assert_selection_agrees(Reader::new(), &bytes, &part);
            assert_selection_agrees(Reader::new(), &embedded, &part);
        }
    }
    assert!(
        accepted > 0 && refused > 0,
        "the suite's folder has no cases"
    );
}
