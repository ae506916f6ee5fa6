//! Traces of runs with several processes.

use serde_json::Value as Json;

use crate::{Records, trace};

const LINKS: &str = "samples/links.core";

#[test]
fn every_format_says_whose_steps_follow() {
    let records = Records::of(&[LINKS]);
    let turns = (records.steps.windows(2))
        .filter(|pair| pair[0]["pid"] != pair[1]["pid"])
        .count();
    for (format, mark) in [
        ("text", " in <0."),
        ("markdown", "| *in* `<0."),
        ("latex", "\n\\fsProcess{"),
        ("html", "\"process\":\""),
    ] {
        let written = trace(&[LINKS, "--format", format]).stdout;
        // The main process is named too, once it is not the only one.
        assert_eq!(written.matches(mark).count(), turns + 1, "{format}");
    }
    let table = trace(&[LINKS, "--hide", "descend,advance,produce"]).stdout;
    let undated: Vec<_> = table.lines().filter(|it| !it.contains("REPORT")).collect();
    insta::assert_snapshot!(undated.join("\n"));
}

#[test]
fn a_page_gets_the_whole_stack_at_each_turn_and_the_signals_of_hidden_steps() {
    let entries = |more: &[&str]| {
        let page = trace(&[&["samples/ping_pong.core", "--format", "html"], more].concat()).stdout;
        let data = page.split("application/json\">").nth(1).unwrap();
        let data: Json = serde_json::from_str(data.split("</script>").next().unwrap()).unwrap();
        data["entries"].as_array().unwrap().clone()
    };
    let all = entries(&[]);
    for entry in all.iter().filter(|it| it["process"].is_string()).skip(1) {
        assert_eq!(
            entry["depth"],
            entry["frames"].as_array().map_or(0, Vec::len)
        );
    }
    let strokes = |entries: &[Json]| -> Vec<Json> {
        (entries.iter().filter_map(|it| it["strokes"].as_array()))
            .flatten()
            .cloned()
            .collect()
    };
    assert_eq!(
        strokes(&all)
            .iter()
            .filter(|it| it["mark"] == "message")
            .count(),
        5
    );
    assert_eq!(strokes(&entries(&["--hide", "all"])), strokes(&all));
}

#[test]
fn a_deadlock_is_told_on_one_line() {
    let written = trace(&["-e", "receive after 'infinity' -> 0"]).stdout;
    let last = written.lines().last().unwrap();
    assert!(
        last.starts_with("Deadlock") && last.contains("it: <0.80.0> (main) waits"),
        "{last}"
    );
}
