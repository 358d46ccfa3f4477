use rmauth_constraints::Part;

use crate::failure::Result;

#[derive(clap::Args)]
pub(crate) struct SpeedArgs {
    /// An ECP5's speed grade, as after the dash of LFE5U-25F-6; 8 is the fastest [default: the
    /// device's slowest]
    #[arg(long, value_name = "6|7|8")]
    speed: Option<u8>,
}

impl SpeedArgs {
    pub(crate) fn apply(&self, part: Part) -> Result<Part> {
        Ok(self.speed.map_or(Ok(part), |grade| part.at_speed(grade))?)
    }
}
