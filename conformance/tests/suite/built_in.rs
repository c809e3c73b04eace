use vo_conformance::{LEVELS, Layer, Subject, built_in, protocol_cases};

#[test]
fn every_file_is_well_formed_and_in_a_known_level() {
    for case in built_in().unwrap() {
        assert!(LEVELS.contains(&case.level()), "{}", case.name());
    }
}

#[test]
fn only_the_protocol_cases_spell_out_their_requests() {
    let is_raw = |case: &vo_conformance::Case| case.layer() == Layer::Protocol;
    assert!(!built_in().unwrap().iter().any(is_raw));
    assert!(protocol_cases().unwrap().iter().all(is_raw));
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
