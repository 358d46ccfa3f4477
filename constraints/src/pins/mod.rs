//! Pin files. They are read leniently and written out again in the one form that nextpnr takes.

mod lpf;
mod pcf;
mod statement;
mod words;

use std::collections::BTreeMap;
use std::fmt;

use crate::{Error, Family, Frequency};
use statement::Statement;

/// A port of the board design.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Port {
    /// The clock. Required.
    Clk,
    /// Serial data into the FPGA. Required.
    UartRx,
    /// Serial data out of the FPGA. Required.
    UartTx,
    /// An LED that shows readiness.
    LedReady,
    /// An LED that shows an error.
    LedError,
    /// Driven high, to deselect a flash that shares the UART's pins.
    FlashCs,
}

impl Port {
    const REQUIRED: [Self; 3] = [Self::Clk, Self::UartRx, Self::UartTx];
    const OPTIONAL: [Self; 3] = [Self::LedReady, Self::LedError, Self::FlashCs];

    fn name(self) -> &'static str {
        match self {
            Self::Clk => "clk",
            Self::UartRx => "uart_rx",
            Self::UartTx => "uart_tx",
            Self::LedReady => "led_ready",
            Self::LedError => "led_error",
            Self::FlashCs => "flash_cs",
        }
    }

    fn named(name: &str) -> Option<Self> {
        let mut ports = Self::REQUIRED.into_iter().chain(Self::OPTIONAL);
        ports.find(|port| port.name().eq_ignore_ascii_case(name))
    }

    /// The ports that a name stands for, which may end in `*`.
    fn matching(pattern: &str) -> impl Iterator<Item = Self> {
        let start = pattern.strip_suffix('*').map(str::to_ascii_lowercase);
        Self::REQUIRED.into_iter().chain(Self::OPTIONAL).filter(move |port| match &start {
            Some(start) => port.name().starts_with(start),
            None => port.name().eq_ignore_ascii_case(pattern),
        })
    }
}

impl fmt::Display for Port {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

type Settings = BTreeMap<String, String>;

/// The pin of each port. `Display` writes the file for nextpnr.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pins {
    family: Family,
    sites: BTreeMap<Port, String>,
    /// Pull-ups, I/O standards and the like.
    buffers: BTreeMap<Port, Settings>,
    /// An LPF's `SYSCONFIG`.
    system: Settings,
    unused: Vec<String>,
    skipped: Vec<String>,
}

impl Pins {
    pub(crate) fn parse(text: &str, family: Family, clock: Frequency) -> Result<Self, Error> {
        let (sites, buffers, system, unused, skipped) = Default::default();
        let mut pins = Self { family, sites, buffers, system, unused, skipped };
        let stated = match family {
            Family::Ice40 => pcf::read(text, &mut pins)?,
            Family::Ecp5 => lpf::read(text, &mut pins)?,
        };
        if let Some(port) = Port::REQUIRED.into_iter().find(|&port| pins.site(port).is_none()) {
            let example = match family {
                Family::Ice40 => pcf::location(port, "PIN", &Settings::new()),
                Family::Ecp5 => lpf::location(port, "PIN"),
            };
            return Err(Error::Unconstrained { port, example });
        }
        // A file may round the rate, or add a little margin. More would garble the UART.
        match stated.filter(|stated| (stated.mhz() / clock.mhz() - 1.0).abs() > 0.02) {
            Some(stated) => Err(Error::Clock { stated, given: clock }),
            None => Ok(pins),
        }
    }

    /// The package pin of a port, if the board has that port.
    pub fn site(&self, port: Port) -> Option<&str> {
        self.sites.get(&port).map(String::as_str)
    }

    /// The names in the file that are no port of the design, as a vendor's full pin list has.
    pub fn unused(&self) -> &[String] {
        &self.unused
    }

    /// The first word and the line of each statement that is no known command, such as a title.
    pub fn skipped(&self) -> &[String] {
        &self.skipped
    }

    fn locate(&mut self, at: &Statement, name: &str, site: &str) -> Result<(), Error> {
        let Some(port) = Port::named(name) else {
            self.unused.push(crate::error::excerpt(name));
            return Ok(());
        };
        let site = at.plain(site, "a pin's name")?.to_ascii_uppercase();
        for (&other, taken) in &self.sites {
            if other == port && *taken != site {
                return Err(at.error(format!("{port} is already on pin {taken}")));
            }
            if other != port && *taken == site {
                return Err(at.error(format!("pin {site} is already taken by {other}")));
            }
        }
        self.sites.insert(port, site);
        Ok(())
    }
}

impl fmt::Display for Pins {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.family {
            Family::Ice40 => pcf::write(self, f),
            Family::Ecp5 => lpf::write(self, f),
        }
    }
}
