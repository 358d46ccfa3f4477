//! The checked description of a word core.

use std::fmt;
use std::sync::OnceLock;

use rmauth_golden::{Bits, Key, Scheme, Selection, Structure};

use super::choices::{Architecture, KeyFormat, Role};
use super::spec::{CoreSpec, DesignSpec};
use crate::error::{Error, Result};
use crate::name;

/// Up to here a whole codeword, or a mask, is of a size that hardware can hold.
const MAX_SHORT_POSITION_BITS: usize = 12;

/// A scheme and the options of a core that computes it. [`DesignSpec::build`] makes one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Design {
    scheme: Scheme,
    name: String,
    architecture: Architecture,
    lanes: usize,
    role: Role,
    key_format: KeyFormat,
    codeword: bool,
    pub(crate) latency: Memo,
}

/// A figure that the hardware works out from a design, once. It has no say in equality.
#[derive(Clone, Debug, Default)]
pub(crate) struct Memo(OnceLock<usize>);

impl Memo {
    pub(crate) fn get_or_init(&self, work_out: impl FnOnce() -> usize) -> usize {
        *self.0.get_or_init(work_out)
    }
}

impl PartialEq for Memo {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Memo {}

impl Design {
    /// What the core computes.
    pub fn scheme(&self) -> &Scheme {
        &self.scheme
    }

    /// The core's module name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How it finds the selected bits.
    pub fn architecture(&self) -> Architecture {
        self.architecture
    }

    /// Tag bits computed each clock.
    pub fn lanes(&self) -> usize {
        self.lanes
    }

    /// Clock cycles between results, sustained.
    pub fn cycles_per_tag(&self) -> usize {
        self.scheme.tag_bits().div_ceil(self.lanes)
    }

    /// Tagger or verifier.
    pub fn role(&self) -> Role {
        self.role
    }

    /// How the key arrives.
    pub fn key_format(&self) -> KeyFormat {
        self.key_format
    }

    /// Whether it has the port `m_axis_codeword`.
    pub fn has_codeword(&self) -> bool {
        self.codeword
    }

    /// How many beats a key has.
    pub fn key_beat_count(&self) -> usize {
        match self.key_format {
            KeyFormat::Positions => self.scheme.tag_bits(),
            KeyFormat::Mask => self.scheme.code().length().unwrap_or_default(),
        }
    }

    /// The values that load `key` through `s_axis_key_tdata`, in order.
    pub fn key_beats(&self, key: &Key) -> Vec<Bits> {
        if self.key_format == KeyFormat::Positions {
            return key.positions().to_vec();
        }
        let selects = |place: u64| key.positions().iter().any(|it| it.to_u64() == Some(place));
        let beat = |place: u64| Bits::from_fn(1, |_| selects(place));
        (0..self.key_beat_count() as u64).map(beat).collect()
    }

    /// The description from which [`DesignSpec::build`] makes this design again.
    pub fn spec(&self) -> DesignSpec {
        let core = CoreSpec {
            name: Some(self.name.clone()),
            arch: Some(self.architecture),
            // "All lanes" stays so when a flag overrides l.
            lanes: Some(self.lanes).filter(|&lanes| lanes < self.scheme.tag_bits()),
            role: Some(self.role),
            key_format: Some(self.key_format),
            codeword: Some(self.codeword),
        };
        DesignSpec { scheme: self.scheme.spec(), core }
    }

    /// The command-line flags that make this design. A matrix appears as `--generator FILE`.
    pub fn flags(&self) -> String {
        let Self { scheme, name, architecture, lanes, role, key_format, .. } = self;
        let code = match scheme.code().structure() {
            Structure::ReedMuller { m, r, .. } => {
                format!("-m {m} -r {r} -M {}", scheme.code().source_bits())
            }
            Structure::Matrix(_) => "--generator FILE".into(),
        };
        let (tag_bits, selection) = (scheme.tag_bits(), scheme.selection());
        let optional = [
            (*lanes < tag_bits, format!(" --lanes {lanes}")),
            (*role != Role::Tagger, format!(" --role {role}")),
            (*key_format != KeyFormat::Positions, format!(" --key-format {key_format}")),
            (self.codeword, " --codeword".into()),
            (name != name::DEFAULT, format!(" --name {name}")),
        ];
        let optional: String = optional.into_iter().filter(|it| it.0).map(|it| it.1).collect();
        format!("{code} -l {tag_bits} --selection {selection} --arch {architecture}{optional}")
    }
}

/// The core's options in a few words, such as `direct tagger, 8 lanes`.
impl fmt::Display for Design {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { architecture, role, lanes, .. } = self;
        let plural = if *lanes == 1 { "" } else { "s" };
        let mask = if self.key_format == KeyFormat::Mask { ", mask key" } else { "" };
        let codeword = if self.codeword { ", codeword output" } else { "" };
        write!(f, "{architecture} {role}, {lanes} lane{plural}{mask}{codeword}")
    }
}

impl DesignSpec {
    /// Checks the fields and makes the design.
    pub fn build(&self) -> Result<Design> {
        let (scheme, core) = (self.scheme.build()?, &self.core);
        let fitting = if is_short(&scheme) { Architecture::Pipeline } else { Architecture::Direct };
        let design = Design {
            name: core.name.clone().unwrap_or_else(|| name::DEFAULT.into()),
            architecture: core.arch.unwrap_or(fitting),
            lanes: core.lanes.unwrap_or(scheme.tag_bits()),
            role: core.role.unwrap_or(Role::Tagger),
            key_format: core.key_format.unwrap_or(KeyFormat::Positions),
            codeword: core.codeword.unwrap_or(false),
            scheme,
            latency: Default::default(),
        };
        name::check(&design.name)?;
        conflict(&design).map_or(Ok(design), |why| Err(Error::Unsupported(why)))
    }
}

fn is_short(scheme: &Scheme) -> bool {
    scheme.code().position_bits() <= MAX_SHORT_POSITION_BITS
}

fn conflict(design: &Design) -> Option<String> {
    let Design { scheme, lanes, .. } = design;
    let (tag_bits, is_mask) = (scheme.tag_bits(), design.key_format == KeyFormat::Mask);
    let limit = format!("m <= {MAX_SHORT_POSITION_BITS} (n <= {})", 1 << MAX_SHORT_POSITION_BITS);
    Some(if !(1..=tag_bits).contains(lanes) {
        format!("lanes = {lanes} is not valid: use 1 to {tag_bits}, the number of tag bits")
    } else if design.architecture == Architecture::Pipeline && !is_short(scheme) {
        format!("the pipeline holds a whole codeword, so it needs {limit}: use --arch direct")
    } else if design.codeword && design.architecture == Architecture::Direct {
        format!(
            "a direct core never forms the codeword: --codeword needs --arch pipeline and {limit}"
        )
    } else if is_mask && !is_short(scheme) {
        format!(
            "a mask has a bit for every position, so it needs {limit}: use --key-format positions"
        )
    } else if is_mask && scheme.selection() == Selection::Independent {
        "a mask cannot show the order or the repeats of independent positions: \
         use --key-format positions, or --selection subset"
            .into()
    } else {
        return None;
    })
}
