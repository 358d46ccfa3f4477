//! What a word core supplies.
//!
//! Its traffic is bit-sliced, and serves a whole batch of lanes at once. A single core takes its
//! lane out of the same traffic, so every engine sees the same.

mod batch;
mod compiled_lanes;
mod lane;
mod pins;
mod score;
mod sliced;
mod tape;
mod vectors;

use rmauth_golden::Structure;
use rmauth_hdl::{Architecture, Design, Reference, Tap};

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

    /// Roughly the size of its netlist, without the cost of making it.
    pub(crate) fn gates(&self) -> u64 {
        let (design, scheme) = (&self.design, self.design.scheme());
        let codeword =
            scheme.code().length().filter(|_| design.architecture() == Architecture::Pipeline);
        let each_lane = codeword.unwrap_or(2 * scheme.code().source_bits());
        (2 * design.lanes() * each_lane + 2 * scheme.tag_bits() * scheme.code().position_bits())
            as u64
    }

    fn port_bits(&self) -> usize {
        self.pinout.pins().iter().map(|pin| pin.width).sum()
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
        self.pace.lane_cycles()
    }

    fn first_result(&self) -> u64 {
        self.pace.first_result()
    }

    fn shortest_lane(&self) -> u64 {
        self.pace.shortest_lane()
    }

    /// The bench holds a column for each tag bit, and searches a matrix for each new one.
    fn bench_time(&self) -> u64 {
        let (scheme, code) = (self.design.scheme(), self.design.scheme().code());
        let is_matrix = matches!(code.structure(), Structure::Matrix(_));
        let columns = scheme.tag_bits() + code.length().filter(|_| is_matrix).unwrap_or(0);
        let queued = self.port_bits() * (self.design.latency() / self.design.cycles_per_tag() + 8);
        500 * (1000 + columns * code.source_bits() + queued) as u64
    }

    fn view(&self) -> View {
        View {
            groups: &[
                ("Key", &["s_axis_key", "key_"]),
                ("Message", &["s_axis_source", "s_axis_pad", "s_axis_tag"]),
                ("Result", &["m_axis_"]),
            ],
            datapath: &["encoder", "selector", "evaluator", "masker", "comparator"],
            overview: 1.0,
        }
    }

    fn reference(&self, taps: &[Tap]) -> Result<Reference> {
        Ok(Reference::new(&self.design, taps)?)
    }
}
