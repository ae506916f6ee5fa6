//! What pdflatex and a browser make of a trace.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::support::{scratch, stdout_of};
use crate::{AWKWARD, PAPER, trace};

/// The text of the pages, without blanks.
fn typeset(folder: &Path, document: &str) -> String {
    fs::write(folder.join("a.tex"), document).unwrap();
    let run = |tool: &str, arguments: &[&str]| {
        stdout_of(Command::new(tool).args(arguments).current_dir(folder))
    };
    run("pdflatex", &["-interaction=batchmode", "a.tex"]);
    let log = fs::read(folder.join("a.log")).unwrap();
    let log = String::from_utf8_lossy(&log);
    for complaint in ["Overfull", "Missing character", "Warning"] {
        assert!(!log.contains(complaint), "{log}");
    }
    run("pdftotext", &["-raw", "a.pdf", "-"]).replace(char::is_whitespace, "")
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn every_character_compiles_and_stays_text() {
    let folder = scratch();
    let latex = |arguments: &[&str]| trace(&[arguments, &["--format", "latex"]].concat()).stdout;
    let pages = typeset(folder.path(), &latex(&[AWKWARD]));
    assert!(pages.contains(r"\\end{document}%$#^^41~_{}") && pages.contains(r"\input{x}"));

    let characters = "call 'lists':'seq'(0, 1200)";
    let printing = format!("call 'io':'put_chars'({characters})");
    let pages = typeset(folder.path(), &latex(&["-e", &printing, "--hide", "all"]));
    assert!(pages.contains(&String::from_iter('!'..='_')), "{pages}");
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn a_fragment_can_be_input_twice_and_into_a_narrow_column() {
    let folder = scratch();
    let fragment = trace(&[PAPER, "--format", "latex-fragment"]).stdout;
    fs::write(folder.path().join("steps.tex"), fragment).unwrap();
    let document = r"\documentclass{article}\setlength{\textwidth}{9cm}
        \begin{document}\input{steps}\input{steps}\end{document}";
    let pages = typeset(folder.path(), document);
    assert_eq!(pages.matches("Resultafter21steps:2").count(), 2);
}

#[test]
#[ignore = "needs Chromium"]
fn a_link_and_then_a_key_lead_to_a_step() {
    let folder = scratch();
    let path = folder.path().join("a.html");
    let key = "<script>dispatchEvent(new KeyboardEvent('keydown', {key: 'ArrowRight'}))</script>";
    fs::write(&path, trace(&[PAPER, "--format", "html"]).stdout + key).unwrap();
    let mut chromium = Command::new("chromium");
    chromium.args([
        "--headless",
        "--disable-gpu",
        "--no-first-run",
        "--dump-dom",
    ]);
    chromium.args([
        "--disable-background-networking",
        "--disable-component-update",
    ]);
    if stdout_of(Command::new("id").arg("-u")).trim() == "0" {
        chromium.arg("--no-sandbox");
    }
    chromium.arg(format!("--user-data-dir={}", folder.path().display()));
    let page = stdout_of(chromium.arg(format!("file://{}#step-13", path.display())));
    for part in ["step 14 of 21", r#""rule">ExcProp<"#, r#"class="popped""#] {
        assert!(page.contains(part), "{part}");
    }
}
