//! Any text as ASCII that TeX sets as that text, under `\fsCode`.

use std::fmt;

use crate::notation::{Line, Piece, Style};

/// A line of the source is continued on the next beyond this length.
const SOURCE_WIDTH: usize = 100;
/// TeX may break a word after this many characters, though it would rather not.
const MAX_UNBROKEN: usize = 16;
const BREAK: &str = r"\fsBreak{}";

#[rustfmt::skip]
const SYMBOLS: &[(char, &str)] = &[
    ('□', r"\fsHole{}"), ('ˣ', r"$^X$"), ('∅', r"$\emptyset$"), ('…', r"$\ldots$"),
    ('ε', r"$\varepsilon$"), ('λ', r"$\lambda$"), ('⟨', r"$\langle$"), ('⟩', r"$\rangle$"),
    ('ß', r"\ss{}"), ('æ', r"\ae{}"), ('Æ', r"\AE{}"), ('ø', r"\o{}"), ('Ø', r"\O{}"),
    ('œ', r"\oe{}"), ('Œ', r"\OE{}"),
    // The typewriter font has a brace where others have this accent.
    ('ő', r"\textrm{\H o}"), ('Ő', r"\textrm{\H O}"), ('ű', r"\textrm{\H u}"), ('Ű', r"\textrm{\H U}"),
];

/// An accent's command, the letters that have it, and those letters without it.
const ACCENTS: [(&str, &str, &str); 8] = [
    ("`", "àèìòùÀÈÌÒÙ", "aeiouAEIOU"),
    ("'", "áéíóúýćńśźÁÉÍÓÚÝĆŃŚŹ", "aeiouycnszAEIOUYCNSZ"),
    ("^", "âêîôûÂÊÎÔÛ", "aeiouAEIOU"),
    ("\"", "äëïöüÿÄËÏÖÜŸ", "aeiouyAEIOUY"),
    ("~", "ãñõÃÑÕ", "anoANO"),
    ("r", "åůÅŮ", "auAU"),
    ("c", "çşÇŞ", "csCS"),
    ("v", "čěňřšžČĚŇŘŠŽ", "cenrszCENRSZ"),
];

pub struct Source {
    text: String,
    /// How long the source's last line is.
    column: usize,
    /// How many characters have been set since the last place to break.
    unbroken: usize,
}

impl From<&str> for Source {
    fn from(markup: &str) -> Self {
        Self {
            text: markup.to_owned(),
            column: markup.len(),
            unbroken: 0,
        }
    }
}

impl Source {
    /// Adds LaTeX at which a line may break.
    pub fn markup(&mut self, markup: &str) {
        self.push(markup);
        self.unbroken = 0;
    }

    pub fn line(&mut self, line: &Line) {
        line.pieces.iter().for_each(|piece| self.piece(piece));
    }

    fn piece(&mut self, Piece { text, style, .. }: &Piece) {
        let unquoted = text.strip_prefix('\'').and_then(|it| it.strip_suffix('\''));
        let (command, text) = match (style, unquoted) {
            (Style::Atom, Some(name)) => (r"\fsAtom{", name),
            (Style::Keyword, _) => (r"\fsKeyword{", &**text),
            (Style::Variable, _) => (r"\fsVariable{", &**text),
            (Style::Elision, _) if is_remark(text) => {
                return self.push(&format!(r"\fsRemark{{{text}}}"));
            }
            _ => return self.text(text),
        };
        self.push(command);
        self.text(text);
        self.push("}");
    }

    pub fn text(&mut self, text: &str) {
        for character in text.chars() {
            if character == ' ' {
                self.space();
            } else {
                self.character(character);
            }
        }
    }

    fn space(&mut self) {
        // TeX reads several spaces as one, and none at the start of a line.
        let is_kept = self.unbroken > 0;
        match (is_kept, self.column >= SOURCE_WIDTH) {
            (true, true) => self.markup("\n    "),
            (true, false) => self.markup(" "),
            (false, true) => self.markup("%\n    \\ "),
            (false, false) => self.markup("\\ "),
        }
    }

    fn character(&mut self, character: char) {
        if self.unbroken >= MAX_UNBROKEN {
            self.markup(BREAK);
            if self.column >= SOURCE_WIDTH {
                self.push("%\n    ");
            }
        }
        self.unbroken += 1;
        match character {
            '{' | '}' | '_' => self.push(&format!("\\{character}")),
            // The upright quotes.
            '\'' => self.push(r"\char13{}"),
            '`' => self.push(r"\char18{}"),
            '\\' | '#' | '$' | '%' | '&' | '^' | '~' | '"' => {
                self.push(&format!(r"\char{}{{}}", u32::from(character)));
            }
            '!'..='~' => self.push(character.encode_utf8(&mut [0; 4])),
            _ => match beyond_ascii(character) {
                Some(command) => self.push(&command),
                None => self.text(&format!(r"\x{{{:X}}}", u32::from(character))),
            },
        }
    }

    fn push(&mut self, source: &str) {
        self.text.push_str(source);
        self.column = match source.rsplit_once('\n') {
            Some((_, last)) => last.len(),
            None => self.column + source.len(),
        };
    }
}

/// Such as `1,200 more frames`.
fn is_remark(text: &str) -> bool {
    (text.chars()).all(|it| it.is_ascii_alphanumeric() || matches!(it, ' ' | ','))
}

fn beyond_ascii(character: char) -> Option<String> {
    if let Some((_, command)) = SYMBOLS.iter().find(|(symbol, _)| *symbol == character) {
        return Some((*command).to_owned());
    }
    ACCENTS.iter().find_map(|(accent, accented, bare)| {
        let mut letters = accented.chars().zip(bare.chars());
        Some(match letters.find(|(it, _)| *it == character)? {
            (_, 'i') => format!(r"\{accent}{{\i}}"),
            (_, letter) => format!(r"\{accent}{{{letter}}}"),
        })
    })
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn escaped(text: &str) -> String {
        let mut source = Source::from("");
        source.text(text);
        source.to_string()
    }

    #[test]
    fn special_characters_become_glyphs() {
        assert_eq!(escaped(r"\a{%}"), r"\char92{}a\{\char37{}\}");
        assert_eq!(escaped(" a  b"), r"\ a \ b");
        assert_eq!(escaped("éï😀"), r#"\'{e}\"{\i}\char92{}x\{1F600\}"#);
    }

    #[test]
    fn each_accented_letter_has_its_bare_one() {
        for (_, accented, bare) in ACCENTS {
            assert_eq!(accented.chars().count(), bare.len());
        }
    }

    #[test]
    fn no_text_makes_a_long_line_or_an_empty_one() {
        for unit in ["x", " ", "x ", "\\", "😀", "é  "] {
            for line in escaped(&unit.repeat(1000)).lines() {
                assert!((1..3 * SOURCE_WIDTH).contains(&line.len()), "{line:?}");
            }
        }
    }
}
