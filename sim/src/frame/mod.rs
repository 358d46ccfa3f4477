//! What a frame core supplies.

mod beat;
mod bus;
mod given;
mod pins;
mod score;
mod traffic;

use rmauth_hdl::{FrameDesign, Reference, Tap};

pub use self::given::Exchange;
use self::score::{FrameScoreboard, RegisterScoreboard};
use self::traffic::{Dice, Processor, RandomTraffic, key_cycles, key_lifetime};
use crate::error::Result;
use crate::kind::{Kind, Lane, Scoreboard, Traffic};
use crate::ports::Pinout;
use crate::wave::View;

const KEYS_IN_A_LANE: u64 = 8;

pub(crate) struct Frames {
    design: FrameDesign,
    pinout: Pinout,
}

impl Frames {
    pub(crate) fn new(design: &FrameDesign) -> Self {
        Self { design: design.clone(), pinout: pins::pinout(design) }
    }
}

impl Kind for Frames {
    fn pinout(&self) -> &Pinout {
        &self.pinout
    }

    fn scoreboard(&self) -> Box<dyn Scoreboard> {
        match self.design.inside_registers() {
            Some(inner) => Box::new(RegisterScoreboard::around(&inner)),
            None => Box::new(FrameScoreboard::new(&self.design)),
        }
    }

    fn traffic(&self, lane: Lane) -> Box<dyn Traffic> {
        let dice = Dice::new(!lane.seed, lane.number);
        Processor::around(
            Box::new(RandomTraffic::new(&self.design, lane)),
            &self.design,
            Some(dice),
        )
    }

    fn lane_cycles(&self) -> u64 {
        KEYS_IN_A_LANE * key_lifetime(&self.design) as u64
    }

    fn first_result(&self) -> u64 {
        key_cycles(&self.design) as u64
    }

    fn shortest_lane(&self) -> u64 {
        key_lifetime(&self.design) as u64
    }

    fn view(&self) -> View {
        View {
            groups: &[
                ("Registers", &["s_axil", "irq"]),
                ("Key", &["s_axis_key", "key_"]),
                ("Frames in", &["s_axis_frame"]),
                ("Frames out", &["m_axis_frame"]),
                ("Verdicts", &["frame_", "accepted_number"]),
                ("Pads", &["m_axis_number", "s_axis_pad"]),
            ],
            datapath: &[],
            // Room for the key's end and about four short frames.
            overview: traffic::short_frame_cycles(&self.design) as f32 / 5.0,
        }
    }

    fn reference(&self, taps: &[Tap]) -> Result<Reference> {
        Ok(Reference::of(&self.design.clone().into(), taps)?)
    }
}
