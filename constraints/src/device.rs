use std::fmt;

use crate::error::{Error, excerpt};

/// FPGAs that share a tool flow and a pin file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Lattice iCE40, with PCF pin files.
    Ice40,
    /// Lattice ECP5, with LPF pin files.
    Ecp5,
}

/// An FPGA that nextpnr can place.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Device {
    /// Its name on the command line.
    pub name: &'static str,
    /// Its family.
    pub family: Family,
    /// Logic cells: one 4-input LUT and one flip-flop each.
    pub cells: usize,
    /// Block RAMs.
    pub rams: usize,
    /// The default comes first.
    pub packages: &'static [&'static str],
}

const fn ice40(name: &'static str, cells: usize, rams: usize, packages: Packages) -> Device {
    Device { name, family: Family::Ice40, cells, rams, packages }
}

const fn ecp5(name: &'static str, cells: usize, rams: usize, packages: Packages) -> Device {
    Device { name, family: Family::Ecp5, cells, rams, packages }
}

type Packages = &'static [&'static str];

/// The sizes are nextpnr's, which gives the HX4K and the ECP5 12F the whole of the larger die.
static DEVICES: [Device; 10] = [
    ice40("hx1k", 1280, 16, &["tq144", "vq100", "cb132"]),
    ice40("lp1k", 1280, 16, &["qn84", "cm36", "cm49", "cm81", "cb81", "cm121", "cb121", "swg16tr"]),
    ice40("up5k", 5280, 30, &["sg48", "uwg30"]),
    ice40("hx8k", 7680, 32, &["ct256", "bg121", "cb132", "cm225"]),
    ice40("hx4k", 7680, 32, &["tq144", "bg121", "cb132"]),
    ice40("lp8k", 7680, 32, &["cm81", "cm121", "cm225"]),
    ecp5("ecp5-25k", 24288, 56, &["CABGA381", "CABGA256", "CSFBGA285"]),
    ecp5("ecp5-12k", 24288, 56, &["CABGA381", "CABGA256", "CSFBGA285"]),
    ecp5("ecp5-45k", 43848, 108, &["CABGA381", "CABGA256", "CSFBGA285", "CABGA554"]),
    ecp5("ecp5-85k", 83640, 208, &["CABGA381", "CSFBGA285", "CABGA554", "CABGA756"]),
];

impl Device {
    /// Every device, smallest first.
    pub fn all() -> &'static [Self] {
        &DEVICES
    }
}

/// A device in one of its packages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Part {
    device: &'static Device,
    package: &'static str,
}

impl Part {
    /// Looks both names up, in any letter case. Without a package it takes the device's default.
    pub fn new(device: &str, package: Option<&str>) -> Result<Self, Error> {
        let found = DEVICES.iter().find(|known| known.name.eq_ignore_ascii_case(device));
        let device = found.ok_or_else(|| Error::Device(excerpt(device)))?;
        let wanted = package.unwrap_or(device.packages[0]);
        match device.packages.iter().find(|known| known.eq_ignore_ascii_case(wanted)) {
            Some(package) => Ok(Self { device, package }),
            None => Err(Error::Package { device, package: excerpt(wanted) }),
        }
    }

    /// The device.
    pub fn device(self) -> &'static Device {
        self.device
    }

    /// The package, as nextpnr spells it.
    pub fn package(self) -> &'static str {
        self.package
    }
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.device.name, self.package)
    }
}
