//! The devices that the cores are placed on.

use rmauth_constraints::Part;

use crate::Result;

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Platform {
    /// Its word on the command line.
    pub(crate) name: &'static str,
    device: &'static str,
    speed_grade: Option<u8>,
    pub(crate) seeds: u32,
}

pub(crate) const HX8K: Platform =
    Platform { name: "hx8k", device: "hx8k", speed_grade: None, seeds: 5 };
pub(crate) const UP5K: Platform =
    Platform { name: "up5k", device: "up5k", speed_grade: None, seeds: 1 };
pub(crate) const ECP5_SLOW: Platform =
    Platform { name: "ecp5 grade-6", device: "ecp5-25k", speed_grade: Some(6), seeds: 5 };
pub(crate) const ECP5_FAST: Platform =
    Platform { name: "ecp5 grade-8", device: "ecp5-25k", speed_grade: Some(8), seeds: 5 };

pub(crate) const ALL: [Platform; 4] = [HX8K, UP5K, ECP5_SLOW, ECP5_FAST];

impl Platform {
    pub(crate) fn part(self) -> Result<Part> {
        let part = Part::new(self.device, None)?;
        Ok(self.speed_grade.map_or(Ok(part), |grade| part.at_speed(grade))?)
    }
}
