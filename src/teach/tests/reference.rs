use std::fmt::Write;

use insta::assert_snapshot;

use super::{WIDTH, text};
use crate::machine::{Group, Rule, RuleSet};
use crate::teach::explain::HOW_IT_WORKS;
use crate::teach::layout::Page;
use crate::teach::process::HOW_PROCESSES_WORK;
use crate::teach::reference::Example;
use crate::teach::symbols::{PROCESS_SYMBOLS, SYMBOLS};
use crate::teach::{rule_list, rule_page};
use crate::testing::expect_file;

const PREFACE: &str = "\
# The rules

<!-- Generated from src/machine/rule/table.rs. To rewrite it: UPDATE_EXPECT=1 cargo test --lib teach -->

`framestep rules` prints this list, and `framestep rules RULE` one entry. A name that starts with
`X` marks an extension; the other rules are Bereczky, Horpácsi and Thompson's. The sequential ones
are from *A Frame Stack Semantics for Sequential Core Erlang*. Those for processes and the node are
from *A Formalisation of Core Erlang, a Concurrent Actor Language* and *Program Equivalence in the
Erlang Actor Model*, under names of our own, and give the BEAM's results where the two differ.
Commands take a rule's name in any letter case, and a group's name for all of its rules.";

/// docs/rules.md
fn manual() -> Result<String, std::fmt::Error> {
    let mut out =
        format!("{PREFACE}\n\n{HOW_IT_WORKS}\n\n| Group | Name | Rules |\n|---|---|---|\n");
    let links = |rules: RuleSet| {
        let link = |rule: Rule| format!("[{rule}](#{})", rule.name().to_lowercase());
        rules.iter().map(link).collect::<Vec<_>>().join(", ")
    };
    for group in Group::ALL {
        writeln!(
            out,
            "| {} | `{}` | {} |",
            group.title(),
            group.name(),
            links(group.rules())
        )?;
    }
    let decisive = links(RuleSet::SEQUENTIAL.without(RuleSet::routine()));
    let bookkeeping = links(RuleSet::routine().without(RuleSet::SEQUENTIAL));
    writeln!(
        out,
        "| Steps that decide nothing | `{}` | Of the sequential rules, all but {decisive}; and {bookkeeping} |",
        RuleSet::ROUTINE
    )?;
    out += "\n## Symbols\n\n| Symbol | Meaning |\n|---|---|\n";
    for symbol in SYMBOLS {
        let meaning = symbol.meaning.replace('<', "\\<");
        writeln!(out, "| `{}` | {meaning} |", symbol.spellings.join("` `"))?;
    }
    for group in Group::ALL {
        writeln!(out, "\n## {}", group.title())?;
        if group == Group::Process {
            writeln!(
                out,
                "\n{HOW_PROCESSES_WORK}\n\n| Symbol | Meaning |\n|---|---|"
            )?;
            for symbol in PROCESS_SYMBOLS {
                writeln!(
                    out,
                    "| `{}` | {} |",
                    symbol.spellings.join("` `"),
                    symbol.meaning
                )?;
            }
        }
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
