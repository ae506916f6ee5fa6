use std::fmt::Write;

use insta::assert_snapshot;

use super::{WIDTH, text};
use crate::machine::{Group, Rule, RuleSet};
use crate::teach::explain::HOW_IT_WORKS;
use crate::teach::layout::Page;
use crate::teach::reference::Example;
use crate::teach::symbols::SYMBOLS;
use crate::teach::{rule_list, rule_page};
use crate::testing::expect_file;

const PREFACE: &str = "\
# The rules

<!-- Generated from src/machine/rule.rs. To rewrite it: UPDATE_EXPECT=1 cargo test --lib teach -->

`framestep rules` prints this list, and `framestep rules RULE` one entry. A name that starts with
`X` marks an extension; the other rules are those of Bereczky, Horpácsi and Thompson's frame stack
semantics. Commands take a rule's name in any letter case, and a group's name for all of its rules.";

/// docs/rules.md
fn manual() -> Result<String, std::fmt::Error> {
    let mut out =
        format!("{PREFACE}\n\n{HOW_IT_WORKS}\n\n| Group | Name | Rules |\n|---|---|---|\n");
    let links = |rules: RuleSet| {
        let link = |rule: Rule| format!("[{rule}](#{})", rule.name().to_lowercase());
        rules.iter().map(link).collect::<Vec<_>>().join(", ")
    };
    for group in Group::SEQUENTIAL {
        writeln!(
            out,
            "| {} | `{}` | {} |",
            group.title(),
            group.name(),
            links(group.rules())
        )?;
    }
    let decisive = links(RuleSet::SEQUENTIAL.without(RuleSet::routine()));
    writeln!(
        out,
        "| Steps that decide nothing | `{}` | all but {decisive} |",
        RuleSet::ROUTINE
    )?;
    out += "\n## Symbols\n\n| Symbol | Meaning |\n|---|---|\n";
    for symbol in SYMBOLS {
        let meaning = symbol.meaning.replace('<', "\\<");
        writeln!(out, "| `{}` | {meaning} |", symbol.spellings.join("` `"))?;
    }
    for group in Group::SEQUENTIAL {
        writeln!(out, "\n## {}", group.title())?;
        for rule in group.rules().iter() {
            let mut page = Page::new(96);
            page.schema(rule);
            page.section("Example");
            Example::run(rule).write(&mut page);
            writeln!(
                out,
                "\n### {rule}\n\n{}\n\n```\n{}```",
                rule.meaning(),
                text(&page.lines())
            )?;
        }
    }
    Ok(out)
}

#[test]
fn the_manual_is_up_to_date() {
    expect_file("docs/rules.md", &manual().unwrap());
}

#[test]
fn a_page_has_schema_meaning_example_and_symbols() {
    assert_snapshot!("page", text(&rule_page(Rule::ExcTry, Some(1200), WIDTH)));
}

#[test]
fn the_list_shows_how_often_each_rule_has_fired() {
    let fired = |rule| if rule == Rule::ExcProp { 12_345 } else { 0 };
    let rules = Group::Exception.rules() | Rule::PLet;
    assert_snapshot!("list", text(&rule_list(rules, Some(&fired), WIDTH)));
}
