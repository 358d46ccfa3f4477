//! The frame cores worth considering: each key source at each of its widths.

use rmauth_constraints::Part;
use rmauth_golden::{FrameScheme, FrameSpec, KeySource};
use rmauth_hdl::{Error, FrameDesign, FrameDesignSpec, Result};
use rmauth_sim::Simulation;

use super::candidates::{Candidates, SAFE_FILL};
use super::point::Work;
use super::{FrameGoal, Point};
use crate::estimate::Estimate;

pub(super) struct Frames {
    cores: Vec<(FrameDesign, Work, Estimate)>,
    least_mbps: f64,
}

impl Frames {
    pub(super) fn new(goal: &FrameGoal) -> Result<Self> {
        let mut cores = Vec::new();
        for plain in plain_designs(goal)? {
            plain.scheme().check_payload(goal.payload_bytes())?;
            let Some(scheme) = secure_enough(plain.scheme(), goal) else { continue };
            let mut spec = plain.spec();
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

    fn estimated(&self, part: Part) -> Vec<Point<FrameDesign>> {
        let point = |(design, work, estimate): &(FrameDesign, Work, Estimate)| {
            Point::estimated(design.clone(), *work, estimate, part)
        };
        self.cores.iter().map(point).collect()
    }

    fn least_mbps(&self) -> f64 {
        self.least_mbps
    }

    fn strongest(&self, part: Part) -> Option<Point<FrameDesign>> {
        let fitting = self.estimated(part).into_iter().filter(|it| it.fill(part) <= SAFE_FILL);
        fitting.max_by(|a, b| a.mbps().total_cmp(&b.mbps()))
    }
}

/// A design of the usual width and tag for each key source that the goal allows.
fn plain_designs(goal: &FrameGoal) -> Result<Vec<FrameDesign>> {
    let only = goal.key_source.or(goal.keying.map(KeySource::from));
    let design = |&source: &KeySource| {
        let mut spec = FrameDesignSpec::default();
        spec.scheme = source.into();
        (spec.scheme.max_bytes, spec.scheme.ethernet) = (goal.max_bytes, Some(goal.ethernet));
        (spec.core.role, spec.core.cut_through) = (Some(goal.role), Some(goal.cut_through));
        spec.build()
    };
    let sources = only.as_ref().map_or(KeySource::ALL, std::slice::from_ref);
    let (built, refused): (Vec<_>, Vec<_>) = sources.iter().map(design).partition(Result::is_ok);
    // A goal that only some sources can serve is no error.
    if built.is_empty() { refused } else { built }.into_iter().collect()
}

/// The scheme with the shortest tag that this key source has and that meets the goal.
fn secure_enough(plain: &FrameScheme, goal: &FrameGoal) -> Option<FrameSpec> {
    let least = goal.max_forgery.map_or(plain.tag_bits(), |it| (-it.log2()).ceil() as usize);
    let with_tag = |tag_bits| {
        let mut spec = plain.spec();
        spec.tag_bits = Some(tag_bits);
        spec
    };
    // A tag is held in a `u128`.
    (least..=u128::BITS as usize).map(with_tag).find(|spec| spec.build().is_ok())
}

fn work(design: &FrameDesign, goal: &FrameGoal) -> Result<Work> {
    let bytes = goal.payload_bytes();
    let clocks = Simulation::of(&design.clone().into()).and_then(|it| it.clocks_per_frame(bytes));
    Ok(Work {
        message_bits: 8 * bytes,
        clocks: clocks.map_err(|why| Error::Unsupported(format!("{}: {why}", design.flags())))?,
        key_bits: 8 * design.scheme().key_bytes(),
    })
}
