//! Calls with the outcomes that the BEAM gave.

use super::{call, outcome};
use crate::syntax::erlang::parse_call;

#[test]
fn natives_give_the_recorded_outcomes() {
    let lines = include_str!("known_answers.txt").lines();
    for line in lines.filter(|line| !line.is_empty() && !line.starts_with('%')) {
        let (text, expected) = line.split_once(" -> ").unwrap();
        let parsed = parse_call(text).expect(text);
        let name = format!(
            "{}:{}",
            parsed.module.unwrap().text(),
            parsed.function.text()
        );
        assert_eq!(
            outcome(call(&name, &parsed.terms())).to_string(),
            expected,
            "{text}"
        );
    }
}
