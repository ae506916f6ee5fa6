//! Escripts: Erlang source or a compiled module, after a `#!` line.

use std::path::{Path, PathBuf};

/// What follows the lines at the top.
pub enum Body<'b> {
    Source,
    Beam(&'b [u8]),
    Archive,
}

pub fn is_escript(name: &str, bytes: &[u8]) -> bool {
    bytes.starts_with(b"#!") || name.to_ascii_lowercase().ends_with(".escript")
}

/// The `#!` line and the comments below it, of which escript reads two.
fn header(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    let lines = bytes.split_inclusive(|&byte| byte == b'\n').take(3);
    lines.take_while(|line| line.starts_with(b"#!") || line.starts_with(b"%"))
}

pub fn body(bytes: &[u8]) -> Body<'_> {
    match &bytes[header(bytes).map(<[u8]>::len).sum()..] {
        beam @ [b'F', b'O', b'R', b'1', ..] => Body::Beam(beam),
        [b'P', b'K', 3, 4, ..] => Body::Archive,
        _ => Body::Source,
    }
}

/// The folders that `-pa` and `-pz` name in the `%%!` line.
pub fn code_path(bytes: &[u8]) -> Vec<PathBuf> {
    let flags = header(bytes).find_map(|line| line.strip_prefix(b"%%!"));
    let flags = String::from_utf8_lossy(flags.unwrap_or_default());
    let mut flag = "";
    let folders = flags.split_whitespace().filter(|word| {
        let is_flag = word.starts_with(['-', '+']);
        if is_flag {
            flag = word;
        }
        !is_flag && matches!(flag, "-pa" | "-pz")
    });
    folders.map(PathBuf::from).collect()
}

/// Source that the compiler takes, with every line where it was.
pub fn as_module(path: &Path, text: &str) -> String {
    let first_line = match text.starts_with("#!") {
        true => text.find('\n').unwrap_or(text.len()),
        false => 0,
    };
    let rest = &text[first_line..];
    let declares = |line: &str| {
        let attribute = line.trim_start().strip_prefix('-');
        let arguments = attribute.and_then(|it| it.trim_start().strip_prefix("module"));
        arguments.is_some_and(|it| it.trim_start().starts_with('('))
    };
    if rest.lines().any(declares) {
        return rest.to_owned();
    }
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let name = stem.replace(|it: char| !it.is_ascii_alphanumeric(), "_");
    // As with escript, the name hides no other module: a script may be called `queue`.
    format!("-module('{name:.200}__escript').{rest}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lines_stay_where_they_were() {
        let module = |text| as_module(Path::new("bin/it's.escript"), text);
        assert_eq!(
            module("#!/bin/escript\nmain(_) -> 1."),
            "-module('it_s__escript').\nmain(_) -> 1."
        );
        assert_eq!(module("#!x\n- module (m).\n"), "\n- module (m).\n");
    }

    #[test]
    fn the_code_path_comes_from_the_second_or_third_line() {
        let path = |text: &str| code_path(text.as_bytes());
        let flags = "%%! -sname x -pa a b +S 1 -pz c\n";
        let folders = ["a", "b", "c"].map(PathBuf::from);
        assert_eq!(path(&format!("#!x\n%% -*- erlang -*-\n{flags}")), folders);
        assert!(path(&format!("#!x\n%\n%\n{flags}")).is_empty());
    }
}
