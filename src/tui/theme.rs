//! What each style looks like.
//!
//! Only the terminal's own colours are used, and of those only the ones that can be read on both a
//! light and a dark ground. Whatever a colour says, a word, a sign or an attribute says too.

use ratatui::style::{Color, Style};

use crate::notation::{self, Piece};

const PLAIN: Style = Style::new();
pub const FAINT: Style = PLAIN.dim();
pub const SELECTED: Style = PLAIN.reversed();

/// What the terminal can show.
#[derive(Clone, Copy, Debug, Default)]
pub struct Look {
    pub ascii: bool,
    pub colourless: bool,
}

impl Look {
    /// Honours `NO_COLOR` and the locale.
    pub fn from_environment(ascii: bool) -> Self {
        let colourless = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter();
        let locale = locale
            .filter_map(std::env::var_os)
            .find(|it| !it.is_empty());
        let is_utf8 = |name: String| name.to_ascii_lowercase().replace('-', "").contains("utf8");
        let ascii = ascii || locale.is_some_and(|it| !is_utf8(it.display().to_string()));
        Self { ascii, colourless }
    }

    pub(super) fn style(self, piece: &Piece) -> Style {
        let mut style = style_of(piece.style);
        if self.colourless {
            style.fg = None;
        }
        match piece.focus {
            true => style.not_dim().bold().underlined(),
            false => style,
        }
    }
}

fn style_of(style: notation::Style) -> Style {
    use notation::Style::*;
    match style {
        Plain | Punctuation => PLAIN,
        Keyword => PLAIN.fg(Color::Magenta),
        Atom | String | Number => PLAIN.fg(Color::Green),
        Variable => PLAIN.fg(Color::Cyan),
        FunctionName | Heading | Strong => PLAIN.bold(),
        Hole => PLAIN.fg(Color::Cyan).bold().reversed(),
        Rule => PLAIN.fg(Color::Cyan).bold(),
        Exception | Bad => PLAIN.fg(Color::Red).bold(),
        Good => PLAIN.fg(Color::Green).bold(),
        Elision | Dim => FAINT,
    }
}
