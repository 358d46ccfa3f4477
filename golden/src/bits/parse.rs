//! Bit vectors as people write them.

use num_bigint::BigUint;

use super::Bits;
use crate::error::{Error, Result, excerpt};

impl Bits {
    /// Reads `0x…`, `0b…`, a Verilog literal, or a bare 0 or 1. The value must fit.
    pub fn parse(text: &str, width: usize) -> Result<Self> {
        let text = text.trim();
        let plain = text.replace('_', "").to_ascii_lowercase();
        let not_bits = || Error::NotBits(excerpt(text));
        let (size, radix, digits) = split_literal(&plain).ok_or_else(|| {
            let bare = !plain.is_empty() && plain.bytes().all(|c| c.is_ascii_hexdigit());
            if bare { Error::Ambiguous(excerpt(text)) } else { not_bits() }
        })?;
        if !is_number(digits, radix) {
            return Err(not_bits());
        }
        let room = size.map_or(width, |size| size.min(width));
        let value = parse_digits(digits, radix, room)
            .ok_or_else(|| Error::TooWide { token: excerpt(text), width: room })?;
        Ok(Self::from_number(&value, width))
    }

    /// Reads a decimal number, as positions and ranks are written. The value must fit.
    pub fn parse_decimal(text: &str, width: usize) -> Result<Self> {
        let digits = text.trim().replace('_', "");
        if !is_number(&digits, 10) {
            return Err(Error::NotDecimal(excerpt(text)));
        }
        let value = parse_digits(&digits, 10, width)
            .ok_or_else(|| Error::TooWide { token: excerpt(text), width })?;
        Ok(Self::from_number(&value, width))
    }
}

/// Splits a lower-case literal into its declared size, radix and digits.
fn split_literal(text: &str) -> Option<(Option<usize>, u32, &str)> {
    if let Some((size, rest)) = text.split_once(['\'', '’']) {
        let size = if size.is_empty() { None } else { Some(size.trim().parse().ok()?) };
        let (base, digits) = rest.strip_prefix('s').unwrap_or(rest).split_at_checked(1)?;
        let radix = match base {
            "b" => 2,
            "o" => 8,
            "d" => 10,
            "h" => 16,
            _ => return None,
        };
        return Some((size, radix, digits.trim_start()));
    }
    match text.split_at_checked(2) {
        Some(("0x", digits)) => Some((None, 16, digits)),
        Some(("0b", digits)) => Some((None, 2, digits)),
        // Zero and one are the same in every base.
        _ => matches!(text.trim_start_matches('0'), "" | "1").then_some((None, 2, text)),
    }
}

fn is_number(digits: &str, radix: u32) -> bool {
    !digits.is_empty() && digits.chars().all(|c| c.is_digit(radix))
}

/// The value of valid digits, or `None` if it needs more than `width` bits.
fn parse_digits(digits: &str, radix: u32, width: usize) -> Option<BigUint> {
    // Conversion takes quadratic time, so what is plainly too long is not converted.
    if digits.trim_start_matches('0').len() > width {
        return None;
    }
    BigUint::parse_bytes(digits.as_bytes(), radix).filter(|value| value.bits() <= width as u64)
}
