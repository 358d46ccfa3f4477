//! What a word core supplies.
//!
//! Its traffic is bit-sliced, so that the netlist engine can run hundreds of lanes at once. The
//! other engines take their lane out of the same traffic.

mod batch;
mod lane;
mod pins;
mod score;
mod sliced;
mod vectors;

use rmauth_hdl::{Design, Reference, Tap};

use self::lane::OneLane;
use self::score::WordScoreboard;
pub(crate) use self::sliced::Batch;
use self::sliced::Pace;
use crate::error::Result;
use crate::kind::{Kind, Lane, Scoreboard, Traffic};
use crate::ports::Pinout;
use crate::wave::View;

pub(crate) struct Word {
    design: Design,
    pinout: Pinout,
    pace: Pace,
}

impl Word {
    pub(crate) fn new(design: &Design) -> Self {
        Self { design: design.clone(), pinout: pins::pinout(design), pace: Pace::of(design) }
    }
}

impl Kind for Word {
    fn pinout(&self) -> &Pinout {
        &self.pinout
    }

    fn scoreboard(&self) -> Box<dyn Scoreboard> {
        Box::new(WordScoreboard::new(&self.design, &self.pinout))
    }

    fn traffic(&self, lane: Lane) -> Box<dyn Traffic> {
        let Lane { seed, number, cycles } = lane;
        let batch = Batch { seed, first_lane: number / 64 * 64, lanes: 64, cycles };
        Box::new(OneLane::new(self.bench(batch), &self.pinout, lane))
    }

    fn lane_cycles(&self) -> u64 {
        self.pace.episode()
    }

    fn first_result(&self) -> u64 {
        self.pace.first_result()
    }

    fn view(&self) -> View {
        View {
            groups: &[
                ("Key", &["s_axis_key", "key_"]),
                ("Message", &["s_axis_source", "s_axis_pad", "s_axis_tag"]),
                ("Result", &["m_axis_"]),
            ],
            datapath: &["encoder", "selector", "evaluator", "masker", "comparator"],
        }
    }

    fn reference(&self, taps: &[Tap]) -> Result<Reference> {
        Ok(Reference::new(&self.design, taps)?)
    }
}
