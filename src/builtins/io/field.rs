//! Fitting text to the width and precision of a control sequence.

use super::directive::Directive;
use super::printable::Encoding;
use super::text::{append, append_copies, clusters, width};
use crate::builtins::Fault;

type Field = Result<String, Fault>;

impl Directive {
    /// The precision of a control that has no use for a negative one.
    pub fn count(self) -> Result<Option<usize>, Fault> {
        (self.precision.map(usize::try_from).transpose()).map_err(|_| Fault::BADARG)
    }

    /// A number or a term is never cut short: stars stand for one that does not fit.
    pub fn whole(self, text: String, precision: Option<usize>) -> Field {
        let Some(field) = self.width.or(precision) else {
            return Ok(text);
        };
        let (room, needed) = (
            precision.map_or(field, |most| most.min(field)),
            width(&text),
        );
        if needed <= room {
            self.padded(text, field - needed)
        } else {
            self.padded(copies('*', room)?, field - room)
        }
    }

    /// A string is cut or filled to the precision, and that is placed in the field.
    pub fn string(self, mut text: String) -> Field {
        let precision = self.count()?;
        let Some(field) = self.width.or(precision) else {
            return Ok(text);
        };
        let needed = width(&text);
        let room = match precision {
            Some(precision) if precision > field => return Err(Fault::BADARG),
            Some(precision) if self.width != Some(precision) => precision,
            _ => needed.min(field),
        };
        if needed > room {
            text = match self.encoding {
                Encoding::Latin1 => text.chars().take(room).collect(),
                Encoding::Unicode => clusters(&text).take(room).collect(),
            };
        }
        append_copies(&mut text, self.pad, room.saturating_sub(needed))?;
        self.padded(text, field - room)
    }

    /// A character is repeated to the precision, or else to the width.
    pub fn repeated(self, character: char) -> Field {
        let count = self.count()?.or(self.width).unwrap_or(1);
        let padding = self.width.unwrap_or(count).checked_sub(count);
        self.padded(copies(character, count)?, padding.ok_or(Fault::BADARG)?)
    }

    fn padded(self, mut text: String, padding: usize) -> Field {
        if self.left_adjusted || padding == 0 {
            append_copies(&mut text, self.pad, padding)?;
            return Ok(text);
        }
        let mut field = copies(self.pad, padding)?;
        append(&mut field, &text)?;
        Ok(field)
    }
}

pub fn copies(character: char, count: usize) -> Field {
    let mut text = String::new();
    append_copies(&mut text, character, count)?;
    Ok(text)
}
