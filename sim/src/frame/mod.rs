//! What a frame core supplies.

mod beat;
mod given;
mod pins;
mod score;
mod traffic;

use rmauth_golden::Keying;
use rmauth_hdl::{FrameDesign, Reference, Tap};

pub use self::given::Exchange;
use self::score::FrameScoreboard;
use self::traffic::{RandomTraffic, key_lifetime};
use crate::error::Result;
use crate::kind::{Kind, Lane, Scoreboard, Traffic};
use crate::ports::Pinout;
use crate::wave::View;

const KEYS_IN_A_LANE: u64 = 8;
/// A waveform opens before the first key is complete.
const KEY_BYTES_IN_VIEW: u64 = 16;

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
        Box::new(FrameScoreboard::new(&self.design))
    }

    fn traffic(&self, lane: Lane) -> Box<dyn Traffic> {
        Box::new(RandomTraffic::new(&self.design, lane))
    }

    fn lane_cycles(&self) -> u64 {
        KEYS_IN_A_LANE * key_lifetime(&self.design) as u64
    }

    fn first_result(&self) -> u64 {
        (self.design.scheme().key_bytes() as u64).saturating_sub(KEY_BYTES_IN_VIEW)
    }

    fn shortest_lane(&self) -> u64 {
        key_lifetime(&self.design) as u64
    }

    fn view(&self) -> View {
        View {
            groups: &[
                ("Key", &["s_axis_key", "key_"]),
                ("Frames in", &["s_axis_frame"]),
                ("Frames out", &["m_axis_frame"]),
                ("Verdicts", &["frame_", "accepted_number"]),
                ("Pads", &["m_axis_number", "s_axis_pad"]),
            ],
            datapath: &[],
            // Room for the key's end and about four short frames.
            overview: match self.design.scheme().keying() {
                Keying::Grain => 18.0,
                Keying::Pads => 4.0 + 48.0 / self.design.width() as f32,
            },
        }
    }

    fn reference(&self, taps: &[Tap]) -> Result<Reference> {
        Ok(Reference::of(&self.design.clone().into(), taps)?)
    }
}
