//! IEEE 754's 16-bit floats.

const SIGN: u16 = 0x8000;
const INFINITY: u16 = 0x7c00;
const FRACTION_BITS: i32 = 10;
const LEAST_EXPONENT: i32 = -14;

/// The nearest, or an infinity. As on the BEAM, the number is first rounded to 32 bits.
pub(super) fn encode(number: f64) -> u16 {
    let magnitude = f64::from(number.abs() as f32);
    let exponent = ((magnitude.to_bits() >> 52) as i32 - 1023).clamp(LEAST_EXPONENT, 16);
    let significand = (magnitude * 2_f64.powi(FRACTION_BITS - exponent)).round_ties_even();
    // The significand's leading one, or its carry, adds to the exponent.
    let bits = f64::from((exponent - LEAST_EXPONENT) << FRACTION_BITS) + significand;
    let sign = if number.is_sign_negative() { SIGN } else { 0 };
    sign | (bits as u16).min(INFINITY)
}

/// `None` for an infinity or a NaN.
pub(super) fn decode(bits: u16) -> Option<f64> {
    let magnitude = i32::from(bits & !SIGN);
    let scale = ((magnitude >> FRACTION_BITS) - 1).max(0);
    let significand = f64::from(magnitude - (scale << FRACTION_BITS));
    let number = significand * 2_f64.powi(scale + LEAST_EXPONENT - FRACTION_BITS);
    (bits & INFINITY != INFINITY).then_some(if bits & SIGN == 0 { number } else { -number })
}
