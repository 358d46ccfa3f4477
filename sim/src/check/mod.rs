//! Scores a waveform from any simulator.

mod file;
mod locate;
mod sampler;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use rmauth_hdl::{CoreSpec, Design};
use wellen::stream::{Filter, StreamError, StreamingWaveform};
use wellen::{LoadOptions, ScopeRef, Time};

use self::file::{Position, Reader};
use self::sampler::Sampler;
use crate::kinds::kind_of;
use crate::ports::{RST, Sample};
use crate::scorer::Scorer;
use crate::{Error, Outcome, Progress, Result, Violation};

const CYCLES_BETWEEN_REPORTS: u64 = 1 << 12;

/// A VCD or FST file, and the core in it. The file is streamed, never held.
pub struct Trace {
    path: PathBuf,
    waveform: StreamingWaveform<Reader>,
    position: Position,
    scope: ScopeRef,
}

/// `wellen` panics on some damaged files.
fn guarded<T>(read: impl FnOnce() -> Result<T, String>) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(read)).unwrap_or_else(|panic| {
        Err(damaged(
            panic.downcast_ref::<String>().map_or("a value cannot be read", String::as_str),
        ))
    })
}

fn damaged(why: impl std::fmt::Display) -> String {
    let why: String = why.to_string().replace('\n', " ").chars().take(200).collect();
    format!("the file is truncated or damaged ({why})")
}

impl Trace {
    /// Reads the header, and finds the core by its ports. With several, `scope` must name one.
    pub fn open(path: &Path, scope: Option<&str>) -> Result<Self> {
        let open = || {
            let (reader, position) = file::open(path)?;
            let waveform =
                wellen::stream::read(reader, &LoadOptions::default()).map_err(damaged)?;
            let scope = locate::core(waveform.hierarchy(), scope)?;
            Ok(Self { path: path.into(), waveform, position, scope })
        };
        guarded(open).map_err(|cause| Error::Trace { path: path.into(), cause })
    }

    /// The core's place in the hierarchy.
    pub fn scope(&self) -> String {
        let hierarchy = self.waveform.hierarchy();
        hierarchy[self.scope].full_name(hierarchy)
    }

    /// The options that the core's ports give away.
    pub fn core_options(&self) -> CoreSpec {
        locate::options(self.waveform.hierarchy(), self.scope)
    }

    /// Samples the ports just before each rising edge of `clk`. Messages that are still in the
    /// core at the end are a violation unless `allow_in_flight`. Progress is in bytes.
    pub fn score(
        mut self,
        design: &Design,
        allow_in_flight: bool,
        progress: Progress,
    ) -> Result<Outcome> {
        let outcome = guarded(|| self.stream(design, allow_in_flight, progress));
        outcome.map_err(|cause| Error::Trace { path: self.path, cause })
    }

    fn stream(
        &mut self,
        design: &Design,
        allow_in_flight: bool,
        progress: Progress,
    ) -> Result<Outcome, String> {
        let hierarchy = self.waveform.hierarchy();
        let timescale =
            hierarchy.timescale().and_then(|it| Some((it.factor, it.unit.to_exponent()?)));
        let kind = kind_of(design);
        let mut sampler = Sampler::new(hierarchy, self.scope, kind.pinout())?;
        let (mut scoreboard, mut saw_reset) = (Scorer::new(&*kind), false);
        let mut on_edge = |time: Time, sample: Sample| {
            saw_reset |= sample.is_high(RST);
            if scoreboard.cycles().is_multiple_of(CYCLES_BETWEEN_REPORTS) {
                progress(self.position.now(), self.position.end);
            }
            scoreboard.observe(&sample).map_err(|violation| Violation {
                problem: format!("{}, at {}", violation.problem, spell_time(time, timescale)),
                ..violation
            })
        };
        let signals = sampler.signals();
        let streamed = self.waveform.stream_changes(
            Filter::include_signals(&signals),
            |time, signal, value| {
                sampler
                    .change(time, signal, value)
                    .map_or(Ok(()), |(time, sample)| on_edge(time, sample))
            },
        );
        let violation = match streamed {
            Err(StreamError::Wellen(why)) => return Err(damaged(why)),
            Err(StreamError::Callback(violation)) => Some(violation),
            Ok(()) => {
                sampler.end_time_step().and_then(|(time, sample)| on_edge(time, sample).err())
            }
        };
        let (counts, in_flight) = (scoreboard.counts(), scoreboard.in_flight());
        let problem = match violation {
            Some(_) => return Ok(Outcome { counts, violation }),
            None if counts.cycles == 0 => "clk never rises, so no message was checked".into(),
            None if !saw_reset => {
                "rst is never high at a clock edge, so no message was checked".into()
            }
            None if in_flight > 0 && !allow_in_flight => format!(
                "the trace ends with {in_flight} unanswered in the core, so it is truncated or the \
                 bench stopped early (if that is meant, add --allow-in-flight)"
            ),
            None => return Ok(Outcome::clean(counts)),
        };
        Ok(Outcome { counts, violation: Some(Violation::new(counts.cycles, problem)) })
    }
}

fn spell_time(time: Time, timescale: Option<(u32, i8)>) -> String {
    let units = ["s", "ms", "us", "ns", "ps", "fs", "as", "zs"];
    let unit = |(factor, exponent): (u32, i8)| {
        Some((factor, units.get(usize::try_from(-exponent / 3).ok()?)?))
    };
    match timescale.and_then(unit) {
        Some((factor, unit)) => format!("{} {unit}", u128::from(time) * u128::from(factor)),
        None => format!("time {time}"),
    }
}
