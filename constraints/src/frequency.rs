use std::fmt;
use std::str::FromStr;

use crate::error::{Error, excerpt};

/// A clock rate from 1 kHz to 1 GHz.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frequency(u32);

impl Frequency {
    pub(crate) fn from_hz(hz: f64) -> Option<Self> {
        (1e3..=1e9).contains(&hz).then(|| Self(hz.round() as u32))
    }

    /// The rate in hertz.
    pub fn hz(self) -> u32 {
        self.0
    }

    /// The rate in megahertz.
    pub fn mhz(self) -> f64 {
        f64::from(self.0) / 1e6
    }
}

/// Reads `12MHz`, `12.288 mhz` or `32768Hz`. A bare number is megahertz, as in the FPGA tools,
/// unless it is a million or more.
impl FromStr for Frequency {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let lower = text.replace(['_', ' '], "").to_ascii_lowercase();
        let number = lower.trim_end_matches(char::is_alphabetic);
        let rate = number.parse::<f64>().ok().and_then(|value| match &lower[number.len()..] {
            "" if value >= 1e6 => Some(value),
            "" | "m" | "mhz" => Some(value * 1e6),
            "k" | "khz" => Some(value * 1e3),
            "hz" => Some(value),
            _ => None,
        });
        rate.and_then(Self::from_hz).ok_or_else(|| Error::Frequency(excerpt(text)))
    }
}

impl fmt::Display for Frequency {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} MHz", self.mhz())
    }
}
