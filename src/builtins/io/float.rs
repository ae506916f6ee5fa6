//! Floats with a chosen number of digits: `~f`, `~e` and `~g`.

use super::text::append_copies;
use crate::builtins::Fault;

/// `~f`
pub fn fixed(number: f64, decimals: usize) -> Result<String, Fault> {
    if decimals < 1 {
        return Err(Fault::BADARG);
    }
    let mut decimal = Decimal::of(number);
    let leading_zeros = decimal.exponent.min(0).unsigned_abs();
    decimal.digits.splice(..0, vec![b'0'; leading_zeros]);
    decimal.exponent = decimal.exponent.max(0);
    decimal.round(decimals.saturating_add(decimal.exponent.unsigned_abs() + 1));
    decimal.spell(decimal.exponent.unsigned_abs() + 1, decimals)
}

/// `~e`
pub fn scientific(number: f64, significant: usize) -> Result<String, Fault> {
    if significant < 2 {
        return Err(Fault::BADARG);
    }
    let mut decimal = Decimal::of(number);
    decimal.round(significant);
    Ok(decimal.spell(1, significant - 1)? + &format!("e{:+}", decimal.exponent))
}

/// `~g`: like `~f` from 0.1 up to 10000 if that leaves a digit after the point, else like `~e`.
pub fn general(number: f64, significant: usize) -> Result<String, Fault> {
    if significant < 1 {
        return Err(Fault::BADARG);
    }
    let magnitude = number.abs();
    let whole_digits = [1.0, 10.0, 100.0, 1000.0].partition_point(|&power| power <= magnitude);
    if (0.1..10_000.0).contains(&magnitude) && significant > whole_digits {
        fixed(number, significant - whole_digits)
    } else {
        scientific(number, significant.max(2))
    }
}

/// `d.ddd… × 10^exponent`. The BEAM works from 21 digits, and takes the rest to be zeros.
struct Decimal {
    negative: bool,
    digits: Vec<u8>,
    exponent: isize,
}

impl Decimal {
    fn of(number: f64) -> Self {
        let text = format!("{number:.20e}");
        let (mantissa, exponent) = text.split_once('e').expect("the format has an exponent");
        Self {
            negative: number.is_sign_negative(),
            digits: mantissa.bytes().filter(u8::is_ascii_digit).collect(),
            exponent: exponent.parse().expect("an exponent is an integer"),
        }
    }

    /// Keeps `count` digits, rounding a half away from zero.
    fn round(&mut self, count: usize) {
        let up = self.digits.get(count).is_some_and(|&digit| digit >= b'5');
        self.digits.truncate(count);
        if !up {
            return;
        }
        while self.digits.pop_if(|digit| *digit == b'9').is_some() {}
        if let Some(last) = self.digits.last_mut() {
            *last += 1;
        } else {
            self.digits.push(b'1');
            self.exponent += 1;
        }
    }

    fn spell(&self, before_point: usize, after_point: usize) -> Result<String, Fault> {
        let mut text = String::from_iter(self.digits.iter().copied().map(char::from));
        let zeros = after_point.saturating_add(before_point) - text.len();
        append_copies(&mut text, '0', zeros)?;
        text.insert(before_point, '.');
        if self.negative {
            text.insert(0, '-');
        }
        Ok(text)
    }
}
