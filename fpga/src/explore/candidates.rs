//! The designs worth considering for a source size.
//!
//! All use the `independent` rule: `subset` has the same datapath, and its P_S hardly falls with l.

use rmauth_golden::{Code, Error, Scheme, SchemeSpec, Selection, Structure};
use rmauth_hdl::{Architecture, CoreSpec, Design, DesignSpec, Role};

const MAX_SOURCE_BITS: usize = 4096;
const MAX_VARIABLES: usize = 256;
/// Twelve variables, at full degree, carry about as long a source as any code may.
const MAX_DEGREE: usize = 12;

pub(super) struct Candidates {
    /// For each degree the shortest code, since a longer one only adds key bits. Beside it, the
    /// log2 of P_S for each tag bit.
    codes: Vec<(Code, f64)>,
    role: Role,
}

impl Candidates {
    pub(super) fn new(source_bits: usize, role: Role) -> rmauth_golden::Result<Self> {
        if !(1..=MAX_SOURCE_BITS).contains(&source_bits) {
            let valid = format!("use 1 to {MAX_SOURCE_BITS}");
            return Err(Error::Parameter { name: "M", value: source_bits, valid });
        }
        let shortest = |r| {
            let fitting = |m| Code::reed_muller(m, r, Some(source_bits)).ok();
            let code = (r..=MAX_VARIABLES).find_map(fitting)?;
            let one_bit = Scheme::new(code.clone(), 1, Selection::Independent).ok()?;
            let log2 = one_bit.security().substitution.log2()?;
            matches!(code.structure(), Structure::ReedMuller { degree, .. } if degree == r)
                .then_some((code, log2))
        };
        Ok(Self { codes: (1..=MAX_DEGREE).filter_map(shortest).collect(), role })
    }

    /// Each code with its shortest sufficient tag, in each architecture and at each speed.
    pub(super) fn reaching(&self, forgery_log2: f64) -> Vec<Design> {
        let mut designs = Vec::new();
        for (code, each_bit) in &self.codes {
            let tag_bits = (forgery_log2 / each_bit).ceil() as usize;
            let Ok(scheme) = Scheme::new(code.clone(), tag_bits, Selection::Independent) else {
                continue;
            };
            for arch in [Architecture::Direct, Architecture::Pipeline] {
                let design = |lanes| self.design(scheme.spec(), arch, lanes);
                designs.extend(useful_lanes(tag_bits).filter_map(design));
            }
        }
        designs
    }

    /// `None` for a pipeline whose code is too long.
    fn design(&self, scheme: SchemeSpec, arch: Architecture, lanes: usize) -> Option<Design> {
        let mut core = CoreSpec::default();
        (core.arch, core.lanes, core.role) = (Some(arch), Some(lanes), Some(self.role));
        DesignSpec { scheme, core }.build().ok()
    }
}

/// The lane counts that take fewer clocks than one lane less would.
fn useful_lanes(tag_bits: usize) -> impl Iterator<Item = usize> {
    (1..=tag_bits).filter(move |&lanes| tag_bits.div_ceil(tag_bits.div_ceil(lanes)) == lanes)
}
