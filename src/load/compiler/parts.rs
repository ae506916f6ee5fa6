//! The other files that a module's functions come from: headers, and what `-file` names.

use std::path::Path;

use super::inputs::text_of;
use super::staging::folder_of;
use crate::syntax::Source;

/// A `-file` attribute may give any number, and each line before it takes memory.
const MAX_LINE: usize = 1_000_000;

/// The text of the file `name`, which the module in `path` has code from.
pub fn source_of(name: &str, path: &Path, module: &Source) -> Option<Source> {
    let (folder, file) = (folder_of(path), Path::new(name));
    let mut places = vec![file.to_owned(), folder.join(file)];
    if let Some(file) = file.file_name() {
        places.extend([folder.join(file), folder.join("../include").join(file)]);
    }
    let found = places.iter().find_map(|place| text_of(place));
    let text = found.or_else(|| quoted_in(&module.text, name))?;
    Some(Source::new(name, text))
}

/// What stands in for a file that is gone: the lines that `-file` attributes credit to it.
fn quoted_in(module: &str, name: &str) -> Option<String> {
    let mut lines = Vec::new();
    let mut next = None;
    for line in module.lines() {
        match (file_attribute(line), &mut next) {
            (Some((file, number)), _) => next = (file == name).then_some(number),
            (None, Some(index)) if *index < MAX_LINE => {
                lines.resize(lines.len().max(*index + 1), "");
                lines[*index] = line;
                *index += 1;
            }
            (None, _) => {}
        }
    }
    (!lines.is_empty()).then(|| lines.join("\n") + "\n")
}

/// `-file("name", 70).`, after which comes line 71.
fn file_attribute(line: &str) -> Option<(&str, usize)> {
    let arguments = line.trim_start().strip_prefix("-file")?.trim_start();
    let quoted = arguments
        .strip_prefix('(')?
        .trim_start()
        .strip_prefix('"')?;
    let (name, rest) = quoted.split_once('"')?;
    let (number, _) = rest.trim_start().strip_prefix(',')?.split_once(')')?;
    Some((name, number.trim().parse().ok()?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_is_gone_is_pieced_together() {
        let module =
            "a\n-file(\"g.yrl\", 3).\nb\n-file(\"m.erl\", 9).\nc\n-file( \"g.yrl\",0 ).\nd";
        assert_eq!(quoted_in(module, "g.yrl").unwrap(), "d\n\n\nb\n");
        assert_eq!(quoted_in(module, "other"), None);
        assert_eq!(quoted_in("-file(\"g\", 9999999999).\nf", "g"), None);
    }
}
