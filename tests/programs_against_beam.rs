//! Erlang expressions and programs give the BEAM's answers.

mod support;

use support::beam::{Flavour, assert_same_as_beam_in};

#[test]
#[ignore = "needs Erlang"]
fn expressions_give_the_answers_of_the_beam() {
    let lines = include_str!("erlang/expressions.exprs").lines();
    let expressions = lines.filter(|line| !line.is_empty() && !line.starts_with('%'));
    assert_same_as_beam_in(
        &Flavour::ALL,
        &expressions.map(String::from).collect::<Vec<_>>(),
    );
}
