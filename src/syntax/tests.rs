use super::{Diagnostic, Source};

/// Each text above its error.
pub fn errors<T: std::fmt::Debug>(
    texts: &[&str],
    parse: fn(&str) -> Result<T, Diagnostic>,
) -> String {
    let explain = |text: &&str| {
        let error = parse(text)
            .expect_err(text)
            .render(&Source::new("input", *text));
        let shown = text.replace(
            |control: char| control.is_control() && !control.is_whitespace(),
            "^",
        );
        format!("{shown}\n\n{error}\n")
    };
    texts
        .iter()
        .map(explain)
        .collect::<Vec<_>>()
        .join("────────\n")
}
