//! What a run sends to the core.

use std::fmt::Display;
use std::io::Write;
use std::path::Path;

use rmauth_golden::{Vector, parse_vectors_naming_titles, read_text};
use rmauth_hdl::{AnyDesign, Role};
use rmauth_sim::{Options, Outcome, Progress, Simulation};

use crate::failure::{Failure, Result};
use crate::{output, stream};

const MAX_VECTOR_BYTES: u64 = 1 << 28;

/// What is given comes with a name for the report.
pub(super) enum Stimulus {
    Random,
    Vectors(Vec<Vector>, String),
    Payloads(Vec<Vec<u8>>, String),
}

impl Stimulus {
    pub(super) fn vectors(design: &AnyDesign, path: &Path) -> Result<Self> {
        let AnyDesign::Word(design) = design else {
            return Err(Failure::input("--vectors is for word cores: give a frame core --capture"));
        };
        let text = read_text(path, MAX_VECTOR_BYTES)?;
        let rows = parse_vectors_naming_titles(design.scheme(), &text, &mut |title| {
            output::note(format_args!("{}: {title}", path.display()));
        });
        let rows = rows.map_err(|error| error.at(path.display()))?;
        Ok(Self::Vectors(rows, format!("vectors from {}", path.display())))
    }

    pub(super) fn capture(design: &AnyDesign, path: &Path) -> Result<Self> {
        let AnyDesign::Frame(design) = design else {
            return Err(Failure::input(
                "--capture is for frame cores: add --frames, or give a word core --vectors",
            ));
        };
        let payloads = stream::payloads(path, design.scheme())?;
        Ok(Self::payloads(
            design.role(),
            payloads,
            format_args!("payloads from {}", path.display()),
        ))
    }

    pub(super) fn payloads(role: Role, payloads: Vec<Vec<u8>>, name: impl Display) -> Self {
        let more =
            if role == Role::Verifier { ", sealed, then a tampered copy and a replay" } else { "" };
        Self::Payloads(payloads, format!("{name}{more}"))
    }

    pub(super) fn is_given(&self) -> bool {
        !matches!(self, Self::Random)
    }

    pub(super) fn name(&self, options: &Options) -> String {
        match self {
            Self::Random => format!("random traffic, seed {}", options.seed),
            Self::Vectors(_, name) | Self::Payloads(_, name) => name.clone(),
        }
    }

    pub(super) fn send(
        &self,
        simulation: &Simulation,
        options: &Options,
        vcd: Option<&mut dyn Write>,
        progress: Progress,
    ) -> rmauth_sim::Result<Outcome> {
        match self {
            Self::Random => simulation.random(options, vcd, progress),
            Self::Vectors(rows, _) => simulation.vectors(rows, options, vcd),
            Self::Payloads(all, _) => Ok(simulation.send_payloads(all, options, vcd)?.outcome),
        }
    }
}
