//! Where the emulator's own spelling, which `erlang:display/1` prints, differs from `~w`.

use super::printable::latin1_text;
use crate::builtins::number_writing::scientific;
use crate::term::{Value, spell};

pub fn spelling(term: &Value) -> Option<String> {
    match term {
        Value::Atom(atom) => Some(atom_spelling(atom.text())),
        Value::Float(number) => Some(scientific(number.get(), 6)),
        Value::Cons(_) => {
            let is_shown = |c: char| !c.is_control() || "\n\r\t".contains(c);
            latin1_text(term, is_shown).map(|text| quoted(&text))
        }
        Value::Bits(bits) => {
            let bytes = bits.bytes()?;
            let is_text =
                !bytes.is_empty() && bytes.iter().all(|byte| (b' '..=b'~').contains(byte));
            is_text.then(|| format!("<<{}>>", quoted(&String::from_utf8_lossy(&bytes))))
        }
        _ => None,
    }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\\\"").replace('\n', "\\n"))
}

fn atom_spelling(text: &str) -> String {
    // No word is reserved here, and none is once it ends in `_`.
    if !text.contains('@') && !spell::needs_quotes(&format!("{text}_")) {
        return text.to_owned();
    }
    let mut spelled = String::from("'");
    for character in text.chars() {
        match character {
            '\'' | '\\' => spelled.extend(['\\', character]),
            '\x1b' => spelled.push_str("\\033"),
            '\x7f' => spelled.push(character),
            _ => spell::write_visibly(&mut spelled, character).expect("a string takes any text"),
        }
    }
    spelled + "'"
}
