//! Seeded damage to correct texts: every reader answers, and every error can be shown.

use fastrand::Rng;

use super::core_erlang::{FORMS, MODULE};
use super::erlang::{EXPRESSIONS, PATTERNS, TERMS};
use super::mistakes::MISTAKES;
use crate::syntax::erlang::{parse_call, parse_expression, parse_pattern};
use crate::syntax::{Source, parse, parse_schematic};

const ROUNDS: u64 = 1_000;

fn piece<'t>(random: &mut Rng, text: &'t str) -> (&'t str, &'t str, &'t str) {
    let start = text.floor_char_boundary(random.usize(..=text.len()));
    let end = text.floor_char_boundary(start + random.usize(..12));
    (&text[..start], &text[start..end], &text[end..])
}

fn mutate(random: &mut Rng, text: &str, others: &[&str]) -> String {
    let (before, middle, after) = piece(random, text);
    let other = others[random.usize(..others.len())];
    let replacement = match random.u8(..5) {
        0 => String::new(),
        1 => middle.repeat(2),
        2 => format!("{}{middle}", random.char('\0'..'\u{300}')),
        3 => piece(random, other).1.to_owned(),
        _ => format!("{}{middle}", piece(random, other).1),
    };
    format!("{before}{replacement}{after}")
}

#[test]
fn damaged_texts_get_a_tree_or_an_error_with_a_caret() {
    let tables = [FORMS, TERMS, EXPRESSIONS, PATTERNS].into_iter().flatten();
    let texts: Vec<_> = tables
        .map(|&(text, _)| text)
        .chain(MISTAKES.iter().copied())
        .chain([MODULE])
        .collect();
    for seed in 0..ROUNDS {
        let random = &mut Rng::with_seed(seed);
        let mut text = texts[random.usize(..texts.len())].to_owned();
        for _ in 0..random.u8(1..4) {
            text = mutate(random, &text, &texts);
        }
        let call = format!("f({text})");
        let errors = [
            (parse(&text).err(), &text),
            (parse_schematic(&text).err(), &text),
            (parse_expression(&text).err(), &text),
            (parse_pattern(&text).err(), &text),
            (parse_call(&call).err(), &call),
        ];
        for (error, text) in errors {
            let Some(error) = error else { continue };
            assert!(
                text.get(error.span.range()).is_some(),
                "{text:?}: {error:?}"
            );
            let shown = error.render(&Source::new("input", text));
            assert!(shown.contains('^'), "{text:?}: {shown}");
            assert!(
                !error.message.starts_with("did not expect"),
                "{text:?}: {shown}"
            );
            assert!(
                !shown.contains(|c: char| c.is_control() && c != '\n'),
                "{text:?}: {shown:?}"
            );
        }
    }
}
