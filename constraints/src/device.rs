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
    /// The speed grades that nextpnr can time it at, from the slowest, which is the default.
    /// An iCE40 has none.
    pub speed_grades: &'static [u8],
}

const fn ice40(name: &'static str, cells: usize, rams: usize, packages: Packages) -> Device {
    Device { name, family: Family::Ice40, cells, rams, packages, speed_grades: &[] }
}

const fn ecp5(name: &'static str, (cells, rams): (usize, usize), packages: Packages) -> Device {
    Device { name, family: Family::Ecp5, cells, rams, packages, speed_grades: &[6, 7, 8] }
}

/// The parts with 5 Gb/s transceivers come in one grade.
const fn ecp5_5g(name: &'static str, die: (usize, usize), packages: Packages) -> Device {
    Device { speed_grades: &[8], ..ecp5(name, die, packages) }
}

type Packages = &'static [&'static str];

/// The cells and block RAMs of the three ECP5 dies.
const DIE_25K: (usize, usize) = (24288, 56);
const DIE_45K: (usize, usize) = (43848, 108);
const DIE_85K: (usize, usize) = (83640, 208);

/// The sizes are nextpnr's, which gives the HX4K and the ECP5 12F the whole of the larger die.
static DEVICES: [Device; 16] = [
    ice40("hx1k", 1280, 16, &["tq144", "vq100", "cb132"]),
    ice40("lp1k", 1280, 16, &["qn84", "cm36", "cm49", "cm81", "cb81", "cm121", "cb121", "swg16tr"]),
    ice40("up5k", 5280, 30, &["sg48", "uwg30"]),
    ice40("hx8k", 7680, 32, &["ct256", "bg121", "cb132", "cm225"]),
    ice40("hx4k", 7680, 32, &["tq144", "bg121", "cb132"]),
    ice40("lp8k", 7680, 32, &["cm81", "cm121", "cm225"]),
    ecp5("ecp5-25k", DIE_25K, &["CABGA381", "CABGA256", "CSFBGA285"]),
    ecp5("ecp5-12k", DIE_25K, &["CABGA381", "CABGA256", "CSFBGA285"]),
    ecp5("ecp5-um-25k", DIE_25K, &["CABGA381", "CSFBGA285"]),
    ecp5_5g("ecp5-um5g-25k", DIE_25K, &["CABGA381", "CSFBGA285"]),
    ecp5("ecp5-45k", DIE_45K, &["CABGA381", "CABGA256", "CSFBGA285", "CABGA554"]),
    ecp5("ecp5-um-45k", DIE_45K, &["CABGA381", "CSFBGA285", "CABGA554"]),
    ecp5_5g("ecp5-um5g-45k", DIE_45K, &["CABGA381", "CSFBGA285", "CABGA554"]),
    ecp5("ecp5-85k", DIE_85K, &["CABGA381", "CSFBGA285", "CABGA554", "CABGA756"]),
    ecp5("ecp5-um-85k", DIE_85K, &["CABGA381", "CSFBGA285", "CABGA554", "CABGA756"]),
    ecp5_5g("ecp5-um5g-85k", DIE_85K, &["CABGA381", "CSFBGA285", "CABGA554", "CABGA756"]),
];

impl Device {
    /// Every device, smallest first.
    pub fn all() -> &'static [Self] {
        &DEVICES
    }
}

/// A device in one of its packages and speed grades.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Part {
    device: &'static Device,
    package: &'static str,
    speed_grade: Option<u8>,
}

impl Part {
    /// Looks both names up, in any letter case. Without a package it takes the device's default.
    /// The speed grade is the slowest.
    pub fn new(device: &str, package: Option<&str>) -> Result<Self, Error> {
        let found = DEVICES.iter().find(|known| known.name.eq_ignore_ascii_case(device));
        let device = found.ok_or_else(|| Error::Device(excerpt(device)))?;
        let wanted = package.unwrap_or(device.packages[0]);
        match device.packages.iter().find(|known| known.eq_ignore_ascii_case(wanted)) {
            Some(package) => Ok(Self { package, ..device.into() }),
            None => Err(Error::Package { device, package: excerpt(wanted) }),
        }
    }

    /// The same part in one of its device's speed grades.
    pub fn at_speed(self, grade: u8) -> Result<Self, Error> {
        if !self.device.speed_grades.contains(&grade) {
            return Err(Error::SpeedGrade { device: self.device, grade });
        }
        Ok(Self { speed_grade: Some(grade), ..self })
    }

    /// The device.
    pub fn device(self) -> &'static Device {
        self.device
    }

    /// The package, as nextpnr spells it.
    pub fn package(self) -> &'static str {
        self.package
    }

    /// The speed grade, if the device has grades.
    pub fn speed_grade(self) -> Option<u8> {
        self.speed_grade
    }
}

/// The device in its default package and speed grade.
impl From<&'static Device> for Part {
    fn from(device: &'static Device) -> Self {
        let speed_grade = device.speed_grades.first().copied();
        Self { device, package: device.packages[0], speed_grade }
    }
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.device.name, self.package)?;
        self.speed_grade.map_or(Ok(()), |grade| write!(f, " grade {grade}"))
    }
}
