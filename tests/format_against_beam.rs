//! Random formats and terms print as they do on the BEAM. `SEED` picks other ones.

mod support;

use fastrand::Rng;
use support::beam::{assert_same_as_beam, release};

const ATOMS: &[&str] = &[
    "a",
    "ok",
    "error",
    "node",
    "configuration",
    "a_rather_long_record_name",
    "'A b'",
    "'end'",
    "'maybe'",
    "''",
    "é",
    "'λ'",
    "'a@b'",
    r"'it\'s\n\e\d\205'",
];
const STRINGS: &[&str] = &[
    "",
    "a",
    "ab",
    "text",
    "two words",
    r#"\"q\"\\\t\n"#,
    "é",
    "añÿ",
    r"abcdefgh\0",
    r"abcdefghijklmnopqrstuvwx\1",
    "a sentence that takes up a good part of the line",
];
const UNICODE: &[&str] = &[
    "λ",
    "añ€",
    r"e\x{301}a\x{308}",
    "日本語のテキスト",
    "abcdefgéλ",
    r"a\r\nλ",
    "🇸🇪👍🏽",
];
const FLOATS: &[&str] = &[
    "0.0",
    "-0.0",
    "0.1",
    "0.5",
    "0.125",
    "0.05",
    "0.09999999",
    "9.9999996",
    "999.95",
    "9999.9999",
    "1.0e4",
    "1.0e22",
    "5.0e-324",
    "1.7976931348623157e308",
];

/// Writes Erlang source.
struct Generator(Rng);

impl Generator {
    fn pick(&mut self, choices: &[&str]) -> String {
        choices[self.0.usize(..choices.len())].to_owned()
    }

    fn several(&mut self, most: usize, mut one: impl FnMut(&mut Self) -> String) -> String {
        let items: Vec<_> = (0..self.0.usize(..=most)).map(|_| one(self)).collect();
        items.join(", ")
    }

    fn integer(&mut self) -> String {
        match self.0.u8(..8) {
            0 => self.0.i128(..).to_string(),
            1 | 2 => self.0.i32(-100_000..100_000).to_string(),
            _ => self.0.u8(..).to_string(),
        }
    }

    fn float(&mut self) -> String {
        if self.0.bool() {
            return self.pick(FLOATS);
        }
        format!(
            "{}.{}e{}",
            self.0.i16(-99..100),
            self.0.u16(..),
            self.0.i8(-6..5)
        )
    }

    fn text(&mut self) -> String {
        let texts = if self.0.u8(..4) == 0 {
            UNICODE
        } else {
            STRINGS
        };
        format!("\"{}\"", self.pick(texts))
    }

    fn bits(&mut self) -> String {
        match self.0.u8(..5) {
            0 => format!("<<{}>>", self.several(50, Self::integer)),
            1 => format!("<<{}, 5:{}>>", self.text(), self.0.u8(1..8)),
            2 => format!("<<{}>>", self.text()),
            _ => format!("<<{}/utf8>>", self.text()),
        }
    }

    fn characters(&mut self) -> String {
        match self.0.u8(..8) {
            0 => self.pick(ATOMS),
            1 | 2 => self.bits(),
            3 => format!("[{}, $x | {}]", self.characters(), self.characters()),
            _ => self.text(),
        }
    }

    fn term(&mut self, levels: u8) -> String {
        let inner = |this: &mut Self| this.term(levels - 1);
        match self.0.u8(..if levels == 0 { 8 } else { 20 }) {
            0 | 1 => self.integer(),
            2 | 3 => self.pick(ATOMS),
            4 => self.float(),
            5 => self.text(),
            6 => self.bits(),
            7 => self.pick(&["[]", "{}", "#{}", "fun lists:map/2"]),
            8 => format!("[{}]", self.several(30, Self::integer)),
            9..=11 => format!("[{}]", self.several(5, inner)),
            12 => format!("[{} | {}]", inner(self), inner(self)),
            13 | 14 => format!("{{{}}}", self.several(4, inner)),
            15..=17 => format!("{{{}, {}, {}}}", self.pick(ATOMS), inner(self), inner(self)),
            18 if release() >= 29 => self.record(levels),
            _ => {
                let pair =
                    |this: &mut Self| format!("{} => {}", this.term(levels / 3), inner(this));
                format!("#{{ {} }}", self.several(4, pair))
            }
        }
    }

    /// It holds no map, on which the `~w` of OTP 29.0 fails.
    fn record(&mut self, levels: u8) -> String {
        let mut names = ATOMS.to_vec();
        self.0.shuffle(&mut names);
        let count = self.0.usize(..5);
        let mut field = |name| {
            let mut values = std::iter::repeat_with(|| self.term(levels - 1));
            format!(
                "{{{name}, {}}}",
                values
                    .find(|it| !it.contains("#{ ") && !it.contains("#{}"))
                    .unwrap()
            )
        };
        let fields = Vec::from_iter(names[2..2 + count].iter().map(&mut field)).join(", ");
        let [module, name] = [names[0], names[1]];
        format!("records:create({module}, {name}, [{fields}], #{{is_exported => true}})")
    }

    /// From OTP 26 the order of atom keys must be asked for.
    fn order(&mut self, arguments: &mut Vec<String>) -> &'static str {
        match self.0.u8(..8) {
            _ if release() < 26 => "",
            0 | 1 => {
                arguments.push(self.pick(&["ordered", "reversed", "reversed", "sideways"]));
                "K"
            }
            _ => "k",
        }
    }

    /// A width or a precision, written out or taken from an argument.
    fn number(&mut self, below: u8, arguments: &mut Vec<String>) -> String {
        let number = self.0.u8(..below).to_string();
        match self.0.u8(..6) {
            0 => {
                arguments.push(number);
                "*".to_owned()
            }
            1 | 2 => String::new(),
            _ => number,
        }
    }

    fn directive(&mut self, arguments: &mut Vec<String>) -> String {
        let control = char::from(*self.0.choice(b"cfegsswpWPBbXx#+ni~").unwrap());
        let mut text = self.number(24, arguments);
        if !text.is_empty() && self.0.u8(..4) == 0 {
            text.insert(0, '-');
        }
        if self.0.bool() {
            text = format!("{text}.{}", self.number(18, arguments));
            text += &self.pick(&["", "", ".0", "._", ".é"]);
        }
        text += &self.pick(&["", "", "t", "l"]);
        text += self.order(arguments);
        let argument = match control {
            _ if self.0.u8(..25) == 0 => vec![self.term(1)],
            'c' => vec![self.0.u16(1..2000).to_string()],
            'f' | 'e' | 'g' => vec![self.float()],
            's' => vec![self.characters()],
            'w' | 'p' | 'i' => vec![self.term(1)],
            'W' | 'P' => vec![self.term(2), self.0.i8(-1..8).to_string()],
            'X' | 'x' => vec![self.integer(), self.characters()],
            'n' | '~' => vec![],
            _ => vec![self.integer()],
        };
        arguments.extend(argument);
        format!("~{text}{control}")
    }
}

fn compare(count: usize, mut expression: impl FnMut(&mut Generator) -> String) {
    let seed = std::env::var("SEED").map_or(1, |seed| seed.parse().expect("SEED is a number"));
    let mut generator = Generator(Rng::with_seed(seed));
    assert_same_as_beam(
        &(0..count)
            .map(|_| expression(&mut generator))
            .collect::<Vec<_>>(),
    );
}

#[test]
#[ignore = "needs Erlang"]
fn control_sequences() {
    compare(2000, |random| {
        let mut arguments = Vec::new();
        let mut format = random.pick(&["", "", "λ: ", r"a\tb", r"one\ntwo"]);
        for _ in 0..random.0.u8(1..3) {
            format += &random.directive(&mut arguments);
        }
        let operands = format!("\"{format}|\", [{}]", arguments.join(", "));
        if random.0.bool() {
            format!("io:format({operands})")
        } else {
            format!("lists:flatten(io_lib:format({operands}))")
        }
    });
}

#[test]
#[ignore = "needs Erlang"]
fn wrapping() {
    compare(1000, |random| {
        let start = random.pick(&["~", "~", "~t", "~l", "~40", "~20", "~60.30", r"result:\t~"]);
        let mut arguments = Vec::new();
        let order = random.order(&mut arguments);
        arguments.push(random.term(4));
        let control = random.pick(&["p", "p", "p", "P"]);
        arguments.extend((control == "P").then(|| random.0.u8(1..20).to_string()));
        format!(
            "io:format(\"{start}{order}{control}\", [{}])",
            arguments.join(", ")
        )
    });
}
