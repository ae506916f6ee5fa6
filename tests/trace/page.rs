//! The data of the HTML page, read as its script reads it.

use std::collections::HashMap;

use serde_json::Value as Json;

use crate::{AWKWARD, Records, descent, trace};

pub fn data_text(page: &str) -> &str {
    let (_, rest) = page.split_once("type=\"application/json\">\n").unwrap();
    rest.split_once("</script>").unwrap().0
}

fn page(arguments: &[&str]) -> String {
    trace(&[arguments, &["--format", "html"]].concat()).stdout
}

/// A text is written out where it first occurs, and by its number after that.
#[derive(Default)]
struct Texts(Vec<String>);

impl Texts {
    fn read(&mut self, text: &Json) -> String {
        let Json::Array(pieces) = text else {
            return self.0[text.as_u64().unwrap() as usize].clone();
        };
        let words = pieces.iter().map(|it| it.get(1).unwrap_or(it).as_str());
        let text = unspaced(&words.map(Option::unwrap).collect::<String>());
        self.0.push(text.clone());
        text
    }
}

/// What is the same however lines are broken.
fn unspaced(text: &str) -> String {
    text.replace([' ', '\n', ';'], "")
}

#[test]
fn each_entry_has_the_top_of_its_stack_as_the_records_have_it() {
    let program = descent(260);
    let records = Records::of(&["-e", &program]);
    let near_the_bottom = (records.steps.len() - 300).to_string();
    let variants: [&[&str]; 4] = [
        &[],
        &["--from", &near_the_bottom],
        &["--hide", "routine"],
        &["--hide", "descend,advance,produce"],
    ];
    for variant in variants {
        let page = page(&[&["-e", &program], variant].concat());
        let data: Json = serde_json::from_str(data_text(&page)).unwrap();
        let mut entries = data["entries"].as_array().unwrap().iter().peekable();
        let (mut texts, mut on_page, mut stack) = (Texts::default(), HashMap::new(), Vec::new());
        for record in &records.steps {
            let depth = record["depth"].as_u64().unwrap() as usize;
            stack.truncate(depth.saturating_sub(1));
            stack.extend(record["top"].as_str().map(unspaced));
            let Some(entry) = entries.next_if(|it| it["step"] == record["step"]) else {
                continue;
            };
            let [_, redex, _] = ["source", "redex", "sentence"].map(|it| texts.read(&entry[it]));
            assert_eq!(redex, unspaced(record["redex"].as_str().unwrap()));
            for frame in entry["frames"].as_array().into_iter().flatten() {
                on_page.insert(frame[0].as_u64().unwrap() as usize, texts.read(&frame[1]));
            }
            let unrecorded = entry["unrecorded"].as_u64().unwrap_or(0) as usize;
            assert!(depth - unrecorded >= depth.min(200));
            assert!((unrecorded..depth).all(|it| on_page[&(it + 1)] == stack[it]));
        }
        assert!(entries.next().is_none());
    }
}

#[test]
fn the_page_grows_with_the_steps_and_not_with_the_depth() {
    let [small, large] = [40, 160].map(|it| data_text(&page(&["-e", &descent(it)])).len());
    assert!(large < 5 * small, "{small} and {large} bytes");
}

#[test]
fn a_program_cannot_end_the_script_and_nothing_is_fetched() {
    let page = page(&[AWKWARD]);
    assert!(!data_text(&page).contains('<'));
    assert_eq!(page.matches("</script>").count(), 2);
    assert!(page.contains("default-src 'none'") && !page.contains("://"));
}
