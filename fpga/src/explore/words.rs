//! The word cores worth considering for a source size.
//!
//! All use the `independent` rule: `subset` has the same datapath, and its P_S hardly falls with l.

use rmauth_constraints::Part;
use rmauth_golden::{Code, Error, Scheme, SchemeSpec, Selection, Structure};
use rmauth_hdl::{Architecture, CoreSpec, Design, DesignSpec};

use super::candidates::{Candidates, SAFE_FILL, smallest};
use super::point::Work;
use super::{Goal, Point};
use crate::estimate::Estimate;

/// This many variables, at full degree, carry about as long a source as any code may.
const MAX_DEGREE: usize = Code::MAX_SOURCE_BITS.ilog2() as usize;

pub(super) struct Words {
    /// For each degree the shortest code, since a longer one only adds key bits. Beside it, the
    /// log2 of P_S for each tag bit.
    codes: Vec<(Code, f64)>,
    goal: Goal,
}

impl Words {
    pub(super) fn new(goal: &Goal) -> rmauth_golden::Result<Self> {
        let source_bits = goal.source_bits;
        if !(1..=Code::MAX_SOURCE_BITS).contains(&source_bits) {
            let valid = format!("use 1 to {}", Code::MAX_SOURCE_BITS);
            return Err(Error::Parameter { name: "M", value: source_bits, valid });
        }
        let shortest = |r| {
            let fitting = |m| Code::reed_muller(m, r, Some(source_bits)).ok();
            let code = (r..=Code::MAX_VARIABLES).find_map(fitting)?;
            let log2 = scheme(&code, 1)?.security().substitution.log2()?;
            matches!(code.structure(), Structure::ReedMuller { degree, .. } if degree == r)
                .then_some((code, log2))
        };
        Ok(Self { codes: (1..=MAX_DEGREE).filter_map(shortest).collect(), goal: *goal })
    }

    /// Each code with its shortest sufficient tag, in each architecture and at each speed.
    fn reaching(&self, forgery_log2: f64, part: Part) -> Vec<Point> {
        let mut designs = Vec::new();
        for (code, each_bit) in &self.codes {
            let tag_bits = (forgery_log2 / each_bit).ceil() as usize;
            let Some(scheme) = scheme(code, tag_bits) else { continue };
            for arch in [Architecture::Direct, Architecture::Pipeline] {
                let design = |lanes| self.design(scheme.spec(), arch, lanes);
                designs.extend(useful_lanes(tag_bits).filter_map(design));
            }
        }
        designs.into_iter().map(|design| point(design, part)).collect()
    }

    /// `None` for a pipeline whose code is too long.
    fn design(&self, scheme: SchemeSpec, arch: Architecture, lanes: usize) -> Option<Design> {
        let mut core = CoreSpec::default();
        (core.arch, core.lanes, core.role) = (Some(arch), Some(lanes), Some(self.goal.role));
        DesignSpec { scheme, core }.build().ok()
    }
}

impl Candidates for Words {
    type Design = Design;

    fn estimated(&self, part: Part) -> Vec<Point> {
        self.reaching(self.goal.max_forgery.log2(), part)
    }

    fn least_mbps(&self) -> f64 {
        0.0
    }

    fn strongest(&self, part: Part) -> Option<Point> {
        // A tag bit gives at most one bit of security, so the scheme's limit on l ends the range.
        let is_possible = |bits: &usize| self.codes.iter().any(|it| scheme(&it.0, *bits).is_some());
        let wanted = (-self.goal.max_forgery.log2()).ceil() as usize;
        let weaker: Vec<usize> = (1..wanted).take_while(is_possible).collect();
        let smallest_at = |bits| smallest(self.reaching(-(bits as f64), part), part);
        weaker.into_iter().rev().filter_map(smallest_at).find(|it| it.fill(part) <= SAFE_FILL)
    }
}

/// `None` if the tag is too long.
fn scheme(code: &Code, tag_bits: usize) -> Option<Scheme> {
    Scheme::new(code.clone(), tag_bits, Selection::Independent).ok()
}

fn point(design: Design, part: Part) -> Point {
    let (code, tag_bits) = (design.scheme().code(), design.scheme().tag_bits());
    let work = Work {
        message_bits: code.source_bits(),
        clocks: design.cycles_per_tag() as f64,
        key_bits: tag_bits * code.position_bits(),
    };
    let estimate = Estimate::of(&design);
    Point::estimated(design, work, &estimate, part)
}

/// The lane counts that take fewer clocks than one lane less would.
fn useful_lanes(tag_bits: usize) -> impl Iterator<Item = usize> {
    (1..=tag_bits).filter(move |&lanes| tag_bits.div_ceil(tag_bits.div_ceil(lanes)) == lanes)
}
