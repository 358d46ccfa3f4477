//! A design of either kind.

use std::fmt;

use super::choices::Role;
use super::frame::{FrameDesign, FrameDesignSpec};
use super::spec::DesignSpec;
use super::word::Design;
use crate::error::Result;

/// An unchecked design of either kind.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AnySpec {
    /// A core for one word of fixed width.
    Word(DesignSpec),
    /// A core for frames on a link.
    Frame(FrameDesignSpec),
}

impl AnySpec {
    /// Checks the fields and makes the design.
    pub fn build(&self) -> Result<AnyDesign> {
        match self {
            Self::Word(spec) => spec.build().map(AnyDesign::Word),
            Self::Frame(spec) => spec.build().map(AnyDesign::Frame),
        }
    }
}

/// A design of either kind. A crate matches on it once, to pick what that kind supplies.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AnyDesign {
    /// A core for one word of fixed width.
    Word(Design),
    /// A core for frames on a link.
    Frame(FrameDesign),
}

/// Calls what both kinds of design have.
macro_rules! either {
    ($any:expr, $design:ident => $call:expr) => {
        match $any {
            $crate::AnyDesign::Word($design) => $call,
            $crate::AnyDesign::Frame($design) => $call,
        }
    };
}

pub(crate) use either;

impl AnyDesign {
    /// The core's module name.
    pub fn name(&self) -> &str {
        either!(self, it => it.name())
    }

    /// Tagger or verifier.
    pub fn role(&self) -> Role {
        either!(self, it => it.role())
    }

    /// What the core computes, to be printed.
    pub fn scheme(&self) -> &dyn fmt::Display {
        either!(self, it => it.scheme())
    }

    /// The command-line flags that make this design.
    pub fn flags(&self) -> String {
        either!(self, it => it.flags())
    }
}

impl fmt::Display for AnyDesign {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        either!(self, it => it.fmt(f))
    }
}

impl From<Design> for AnyDesign {
    fn from(design: Design) -> Self {
        Self::Word(design)
    }
}

impl From<FrameDesign> for AnyDesign {
    fn from(design: FrameDesign) -> Self {
        Self::Frame(design)
    }
}
