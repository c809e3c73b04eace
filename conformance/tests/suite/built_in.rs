use vo_conformance::{LEVELS, Subject, built_in};

#[test]
fn every_file_is_well_formed_and_in_a_known_level() {
    for case in built_in().unwrap() {
        assert!(LEVELS.contains(&case.level()), "{}", case.name());
    }
}

#[test]
fn the_first_levels_need_no_text_form() {
    for case in built_in().unwrap() {
        if matches!(case.level(), "core" | "functions") {
            assert!(
                !matches!(case.subject(), Subject::Source(_)),
                "{}",
                case.name()
            );
        }
    }
}
