//! Bit strings, and the segments that build and match them.
//!
//! Core Erlang takes forty columns for a byte, so the paper's dialect borrows Erlang's segments:
//! `#{1, X:16/little, Rest:'all'/binary}#`.

use super::Style;
use super::spelling::Excerpt;
use super::writer::Writer;
use crate::term::Bits;
use crate::term::segment::{Format, Kind};

const BYTE: Format = Format {
    kind: Kind::Integer,
    unit: 1,
    signed: false,
    little_endian: false,
};

impl<'p> Writer<'p> {
    pub fn bits_brackets(&self) -> [&'static str; 2] {
        if self.is_erlang() {
            ["<<", ">>"]
        } else {
            ["#{", "}#"]
        }
    }

    pub fn bits(&mut self, bits: &'p Bits) {
        self.brackets(self.bits_brackets(), |out| match out.binary_text(bits) {
            Some((excerpt, is_utf8)) => {
                out.string(&excerpt);
                if is_utf8 {
                    out.text(Style::Plain, "/utf8");
                }
            }
            None => out.commas(bits.chunks(), Self::byte),
        });
    }

    fn byte(&mut self, (byte, width): (u8, usize)) {
        let value = |out: &mut Self| out.text(Style::Number, byte.to_string());
        if width == 8 && !self.is_source() {
            return value(self);
        }
        self.segment(BYTE, value, |out| {
            out.text(Style::Number, width.to_string())
        });
    }

    /// The text of a printable binary, and whether it takes UTF-8 to spell it.
    fn binary_text(&self, bits: &Bits) -> Option<(Excerpt, bool)> {
        if !self.notation.strings || self.is_source() || !bits.is_binary() {
            return None;
        }
        let bytes = || bits.chunks().map(|(byte, _)| byte);
        if let Some(ascii) = self.as_string(bytes().map(|it| it.is_ascii().then_some(it.into()))) {
            return Some((ascii, false));
        }
        let excerpt = Excerpt::decoded(bytes(), self.room)?;
        Some((excerpt, true))
    }

    pub fn segment(
        &mut self,
        format: Format,
        value: impl FnOnce(&mut Self),
        size: impl FnOnce(&mut Self),
    ) {
        if self.is_source() {
            return self.source_segment(format, value, size);
        }
        value(self);
        self.punctuation(":");
        size(self);
        self.specifiers(format);
    }

    /// Those that differ from Erlang's defaults.
    fn specifiers(&mut self, format: Format) {
        let usual_unit = if format.kind == Kind::Binary { 8 } else { 1 };
        let unit = format!("unit:{}", format.unit);
        let words = [
            (format.kind != Kind::Integer).then_some(kind_name(format.kind)),
            format.signed.then_some("signed"),
            format.little_endian.then_some("little"),
            (format.unit != 0 && format.unit != usual_unit).then_some(&unit),
        ];
        let words: Vec<_> = words.into_iter().flatten().collect();
        if !words.is_empty() {
            self.text(Style::Plain, format!("/{}", words.join("-")));
        }
    }

    fn source_segment(
        &mut self,
        format: Format,
        value: impl FnOnce(&mut Self),
        size: impl FnOnce(&mut Self),
    ) {
        self.brackets(["#<", ">"], value);
        self.brackets(["(", ")"], |out| {
            size(out);
            out.comma();
            match format.unit {
                0 => out.text(Style::Atom, "'undefined'"),
                unit => out.text(Style::Number, unit.to_string()),
            }
            out.comma();
            out.text(Style::Atom, format!("'{}'", kind_name(format.kind)));
            out.comma();
            out.brackets(["[", "]"], |out| {
                let (signed, little) = (format.signed, format.little_endian);
                out.text(Style::Atom, if signed { "'signed'" } else { "'unsigned'" });
                out.comma();
                out.text(Style::Atom, if little { "'little'" } else { "'big'" });
            });
        });
    }
}

fn kind_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Integer => "integer",
        Kind::Float => "float",
        Kind::Binary => "binary",
        Kind::Utf8 => "utf8",
        Kind::Utf16 => "utf16",
        Kind::Utf32 => "utf32",
    }
}
