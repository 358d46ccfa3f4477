//! Scores a waveform from any simulator.

mod checker;
mod dump;
mod file;
mod fst;
mod level;
mod locate;
mod sampler;
mod shown;
mod vcd;

use std::path::{Path, PathBuf};

use rmauth_hdl::{AnyDesign, CoreSpec, Design, FrameCoreSpec};

use self::checker::{Checker, Stop};
use self::dump::{Event, Header};
use self::file::{Body, Position};
use self::sampler::Sampler;
use crate::frame::Frames;
use crate::kind::Kind;
use crate::word::Word;
use crate::{Error, Outcome, Progress, Result};

const CYCLES_BETWEEN_REPORTS: u64 = 1 << 12;

/// A VCD or FST file, and the core in it. The file is streamed, never held.
pub struct Trace {
    path: PathBuf,
    header: Header,
    body: Body,
    position: Position,
    scope: String,
}

impl Trace {
    /// Reads the header, and finds the core by its ports. With several, `scope` must name one.
    pub fn open(path: &Path, scope: Option<&str>) -> Result<Self> {
        let open = || {
            let (header, body, position) = file::open(path)?;
            let scope = locate::core(&header, scope)?;
            Ok(Self { path: path.into(), header, body, position, scope })
        };
        open().map_err(|cause| Error::Trace { path: path.into(), cause })
    }

    /// The core's place in the hierarchy.
    pub fn scope(&self) -> String {
        if self.scope.is_empty() { "the top level".into() } else { self.scope.clone() }
    }

    /// The options that a word core's ports give away.
    pub fn core_options(&self) -> CoreSpec {
        shown::word_core(&self.header.scopes[&self.scope])
    }

    /// The options that a frame core's ports give away.
    pub fn frame_core_options(&self) -> FrameCoreSpec {
        shown::frame_core(&self.header.scopes[&self.scope])
    }

    /// As [`Trace::score_any`], for a word core.
    pub fn score(
        self,
        design: &Design,
        allow_in_flight: bool,
        progress: Progress,
    ) -> Result<Outcome> {
        self.score_any(&design.clone().into(), allow_in_flight, progress)
    }

    /// Samples the ports just before each rising edge of `clk`. Messages that are still in the
    /// core at the end are a violation unless `allow_in_flight`. Progress is in bytes.
    ///
    /// A dump that pauses or stops after a reset is an error, unless a violation comes first.
    pub fn score_any(
        mut self,
        design: &AnyDesign,
        allow_in_flight: bool,
        progress: Progress,
    ) -> Result<Outcome> {
        let outcome = match shown::contradiction(&self.header.scopes[&self.scope], design) {
            Some(why) => Err(format!("{} {why}", self.scope())),
            None => match design {
                AnyDesign::Word(it) => self.stream(&Word::new(it), allow_in_flight, progress),
                AnyDesign::Frame(it) => self.stream(&Frames::new(it), allow_in_flight, progress),
            },
        };
        outcome.map_err(|cause| Error::Trace { path: self.path, cause })
    }

    fn stream(
        &mut self,
        kind: &dyn Kind,
        allow_in_flight: bool,
        progress: Progress,
    ) -> Result<Outcome, String> {
        let variables = &self.header.scopes[&self.scope];
        let mut sampler = Sampler::new(variables, &self.scope(), kind.pinout())?;
        let (mut checker, mut reported) = (Checker::new(&self.header, kind), 0);
        let end = self.body.stream(&sampler.signals(), |time, event| -> Result<(), Stop> {
            if checker.cycles() >= reported + CYCLES_BETWEEN_REPORTS {
                progress(self.position.now(), self.position.end);
                reported = checker.cycles();
            }
            checker.is_full |= matches!(event, Event::Full);
            sampler.take(time, event, |time, moment| checker.observe(time, moment))
        });
        let end = end.and_then(|()| sampler.end_step(|time, moment| checker.observe(time, moment)));
        checker.conclude(end, &sampler.doubts, allow_in_flight)
    }
}
