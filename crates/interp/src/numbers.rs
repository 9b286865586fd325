//! Arithmetic and notation that follow Python's, where Rust's differ.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{FromPrimitive, Signed, ToPrimitive, Zero};

/// `a / b`, rounded once. `None` if it is too large for a float. `b` is not zero.
pub(crate) fn true_divide(a: &BigInt, b: &BigInt) -> Option<f64> {
    let (top, bottom) = (a.abs(), b.abs());
    // The quotient gets at least 55 bits, and its last bit records any remainder.
    let shift = (55 + bottom.bits() as i64 - top.bits() as i64).min(1076);
    let (quotient, remainder) = match u64::try_from(shift) {
        Ok(shift) => (top << shift).div_rem(&bottom),
        Err(_) => top.div_rem(&(bottom << shift.unsigned_abs())),
    };
    let sticky = quotient.to_u64()? | u64::from(!remainder.is_zero());
    let half = i32::try_from(-shift / 2).ok()?;
    let size = sticky as f64 * 2f64.powi(half) * 2f64.powi(i32::try_from(-shift).ok()? - half);
    size.is_finite().then(|| if a.is_negative() == b.is_negative() { size } else { -size })
}

/// Exact, even where the integer has no float of its own.
pub(crate) fn compare_mixed(int: &BigInt, float: f64) -> Option<Ordering> {
    match BigInt::from_f64(float.floor()) {
        Some(floor) => Some(int.cmp(&floor).then(0f64.partial_cmp(&(float - float.floor()))?)),
        None => 0f64.partial_cmp(&float),
    }
}

/// As Python's `repr`.
pub(crate) fn shortest(number: f64) -> String {
    if !number.is_finite() {
        return number.to_string().to_lowercase();
    }
    // Rust's `Debug` switches to an exponent at the same sizes, but writes it differently.
    let text = format!("{number:?}");
    match text
        .split_once('e')
        .and_then(|(digits, power)| Some((digits, power.parse::<i32>().ok()?)))
    {
        Some((digits, power)) => format!("{digits}e{power:+03}"),
        None => text,
    }
}

/// As C writes six decimals, less trailing zeros and a trailing point.
pub(crate) fn six_decimals(number: f64) -> String {
    if number.is_nan() && number.is_sign_negative() {
        return "-nan".to_owned();
    }
    if !number.is_finite() {
        return number.to_string().to_lowercase();
    }
    format!("{number:.6}").trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// As Python's `int`: spaces around it, a sign, and single `_` between digits are allowed.
pub(crate) fn parse_int(text: &str) -> Option<BigInt> {
    let text = text.trim();
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    let is_group = |group: &str| !group.is_empty() && group.bytes().all(|b| b.is_ascii_digit());
    digits.split('_').all(is_group).then(|| text.parse().ok())?
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn floats_print_as_in_python() {
        let cases = [
            (2.0, "2.0"),
            (1e16, "1e+16"),
            (1.5e-5, "1.5e-05"),
            (1e-4, "0.0001"),
            (1e100, "1e+100"),
        ];
        for (number, text) in cases {
            assert_eq!(shortest(number), text);
        }
        assert_eq!(shortest(9999999999999998.0), "9999999999999998.0");
    }

    #[test]
    fn huge_quotients_are_rounded_once() {
        let ten = |power| BigInt::from(10).pow(power);
        assert_eq!(true_divide(&ten(400), &(ten(399) * 3)), Some(10.0 / 3.0));
        assert_eq!(true_divide(&-ten(400), &ten(100)), Some(-1e300));
        assert_eq!(true_divide(&ten(400), &ten(1)), None);
        assert_eq!(true_divide(&ten(0), &ten(400)), Some(0.0));
    }
}
