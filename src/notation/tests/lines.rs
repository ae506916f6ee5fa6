//! Text, lines and layout.

use super::{marked, page};
use crate::machine::Rule;
use crate::machine::tests::{Run, random_programs};
use crate::notation::text::ascii;
use crate::notation::{Doc, Line, Notation, Style, counted, grouped, visible};

#[test]
fn control_characters_become_escapes() {
    let hostile = "a\x1b[2J\n\u{9b}\u{202e}\u{2066}\0λ";
    let safe = r"a\e[2J\n\233\x{202E}\x{2066}\000λ";
    assert_eq!(visible(hostile), safe);
    assert_eq!(Line::from(hostile).to_string(), safe);
    assert_eq!(Doc::from(hostile).to_string(), safe);
}

#[test]
fn ascii_spells_symbols_but_escapes_a_programs_own_text() {
    assert_eq!(
        ascii("⟨□ :: ε, excˣ⟩ → SParams₀…"),
        "<[.] :: eps, exc^X> -> SParams0..."
    );
    let doc = Doc::styled(Style::Punctuation, "→").text(Style::Atom, "'→é'");
    assert_eq!(doc.ascii().to_string(), r"->'\x{2192}\x{E9}'");
    for rule in Rule::ALL {
        assert!(!ascii(&rule.schema().to_string()).contains(r"\x"), "{rule}");
    }
}

#[test]
fn numbers_are_grouped_and_nouns_counted() {
    let numbers = [0, 999, 1000, 1_234_567].map(grouped);
    assert_eq!(numbers, ["0", "999", "1,000", "1,234,567"]);
    assert_eq!(
        [1, 2000].map(|it| counted(it, "frame")),
        ["1 frame", "2,000 frames"]
    );
}

#[test]
fn truncation_counts_columns() {
    let cut = |width, ascii| Line::from("a日本語b").truncated(width, ascii).to_string();
    let cuts = [8, 7, 5, 4, 1, 0].map(|width| cut(width, false));
    assert_eq!(cuts, ["a日本語b", "a日本…", "a日…", "a日…", "…", ""]);
    assert_eq!([6, 2].map(|width| cut(width, true)), ["a日...", ".."]);
}

#[test]
fn a_cut_keeps_the_hole() {
    let line = Line::from("abc日本def")
        .with(Style::Hole, "□")
        .with(Style::Plain, "ghi");
    let cuts =
        [14, 13, 11, 7, 3, 2, 1].map(|width| line.clone().around_hole(width, false).to_string());
    assert_eq!(
        cuts,
        [
            "abc日本def□ghi",
            "abc日本def□g…",
            "…c日本def□…",
            "…def□g…",
            "…□…",
            "□",
            "□"
        ]
    );
}

#[test]
fn prose_wraps_under_its_group() {
    let doc = Doc::styled(Style::Strong, "Note: ").group(0, "one two three four five six");
    assert_eq!(page(&doc, 40), "Note: one two three four five six");
    assert_eq!(page(&doc, 19), "Note: one two three\n      four five six");
}

#[test]
fn a_group_breaks_at_all_of_its_lines_or_at_none() {
    let inner = Doc::from("b").line().append("c");
    let doc = Doc::new().group(
        2,
        Doc::from("aaaa").line().group(0, inner).line().append("d"),
    );
    assert_eq!(page(&doc, 10), "aaaa b c d");
    assert_eq!(page(&doc, 9), "aaaa\n  b c\n  d");
}

#[test]
fn a_newline_breaks_the_groups_around_it_and_no_other() {
    let first = Doc::from("a").line().append("b");
    let doc = Doc::new().group(0, first).newline().newline().append("c d");
    assert_eq!(page(&doc, usize::MAX), "a b\n\nc d");
    assert_eq!(doc.flat().to_string(), "a b  c d");
}

#[test]
fn a_word_that_no_line_holds_is_cut_between_characters() {
    let doc = Doc::styled(Style::Atom, "ab日本語e\u{301}fg");
    assert_eq!(page(&doc, 5), "ab日\n本語e\u{301}\nfg");
    assert_eq!(doc.layout(0).len(), 8);
}

#[test]
fn focus_covers_inner_spaces_and_no_indentation() {
    let doc = Doc::styled(Style::Strong, "a ")
        .group(0, Doc::from("bb cc dd").focused())
        .append(" e");
    assert_eq!(marked(&doc.flat()), "a «bb cc dd» e");
    assert_eq!(page(&doc, 7), "a «bb cc»\n  «dd»\ne");
    assert_eq!(Doc::from(doc.flat()).flat(), doc.flat());
}

#[test]
fn layout_keeps_to_the_width_and_loses_nothing() {
    let without_spaces = |text: String| text.replace(' ', "");
    for (seed, text) in random_programs(30) {
        let mut run = Run::of(&text);
        run.until(seed % 40);
        let doc = Notation::paper(run.program()).configuration(&run.machine, 9);
        for width in [1, 7, 30, 80] {
            let lines = doc.layout(width);
            assert!(lines.iter().all(|line| line.width() <= width), "{text}");
            let joined = lines.iter().map(Line::to_string).collect();
            assert_eq!(without_spaces(joined), without_spaces(doc.to_string()));
        }
    }
}
