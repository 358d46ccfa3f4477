//! The frame cores worth considering: each keying at each of its widths.

use rmauth_constraints::Device;
use rmauth_golden::{FrameScheme, FrameSpec, Keying};
use rmauth_hdl::{Error, FrameDesign, FrameDesignSpec, Result};
use rmauth_sim::Simulation;

use super::candidates::{Candidates, SAFE_FILL};
use super::point::Work;
use super::{FrameGoal, Point};
use crate::estimate::Estimate;

/// Grain's feedback is a LUT deeper than anything in the other cores.
const GRAIN_PACE: f64 = 0.7;

pub(super) struct Frames {
    cores: Vec<(FrameDesign, Work, Estimate)>,
    least_mbps: f64,
}

impl Frames {
    pub(super) fn new(goal: &FrameGoal) -> Result<Self> {
        let mut cores = Vec::new();
        for keying in goal.keying.map_or(vec![Keying::Pads, Keying::Grain], |only| vec![only]) {
            let mut spec = FrameDesignSpec::default();
            (spec.scheme.keying, spec.scheme.max_bytes) = (Some(keying), goal.max_bytes);
            (spec.core.role, spec.core.cut_through) = (Some(goal.role), Some(goal.cut_through));
            let plain = spec.build()?;
            plain.scheme().check_payload(goal.payload_bytes())?;
            let Some(scheme) = secure_enough(plain.scheme(), goal) else { continue };
            spec.scheme = scheme;
            // The design itself knows which widths there are.
            for width in (0..u8::BITS).map(|doublings| 8 << doublings) {
                spec.core.width = Some(width);
                if let Ok(design) = spec.build() {
                    let (work, estimate) = (work(&design, goal)?, Estimate::of_frames(&design)?);
                    cores.push((design, work, estimate));
                }
            }
        }
        Ok(Self { cores, least_mbps: goal.mbps })
    }
}

impl Candidates for Frames {
    type Design = FrameDesign;

    fn estimated(&self, device: &Device) -> Vec<Point<FrameDesign>> {
        let point = |(design, work, estimate): &(FrameDesign, Work, Estimate)| {
            Point::estimated(design.clone(), *work, estimate, device)
        };
        self.cores.iter().map(point).collect()
    }

    fn least_mbps(&self) -> f64 {
        self.least_mbps
    }

    fn strongest(&self, device: &Device) -> Option<Point<FrameDesign>> {
        let fitting = self.estimated(device).into_iter().filter(|it| it.fill(device) <= SAFE_FILL);
        fitting.max_by(|a, b| a.mbps().total_cmp(&b.mbps()))
    }
}

/// The scheme with the shortest tag that this keying has and that meets the goal.
fn secure_enough(plain: &FrameScheme, goal: &FrameGoal) -> Option<FrameSpec> {
    let least = goal.max_forgery.map_or(plain.tag_bits(), |it| (-it.log2()).ceil() as usize);
    let scheme = |l| FrameScheme::new(plain.keying(), plain.max_bytes(), l).ok();
    // A tag is held in a `u128`.
    (least..=u128::BITS as usize).find_map(scheme).map(|it| it.spec())
}

fn work(design: &FrameDesign, goal: &FrameGoal) -> Result<Work> {
    let bytes = goal.payload_bytes();
    let clocks = Simulation::of(&design.clone().into()).and_then(|it| it.clocks_per_frame(bytes));
    Ok(Work {
        message_bits: 8 * bytes,
        clocks: clocks.map_err(|why| Error::Unsupported(format!("{}: {why}", design.flags())))?,
        key_bits: 8 * design.scheme().key_bytes(),
        pace: if design.scheme().keying() == Keying::Grain { GRAIN_PACE } else { 1.0 },
    })
}
