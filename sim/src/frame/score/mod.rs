//! Holds one frame core to the golden model.
//!
//! It assumes no latency. Outputs come from registers, so each cycle's are checked against the
//! inputs of earlier cycles alone.

mod frame;
mod intake;
mod keys;
mod pads;
mod payloads;
mod tagger;
mod verdicts;

use rmauth_hdl::{FrameDesign, Role};

use self::intake::Intake;
use self::pads::Requests;
use self::payloads::Payloads;
use self::tagger::Tagger;
use self::verdicts::Verdicts;
use super::beat::Beat;
use super::pins::{IN, KEY, OUT};
use crate::counts::{Counts, FrameCounts};
use crate::kind::Scoreboard;
use crate::ports::Sample;
use crate::report::Violation;

type Checked = Result<(), String>;

#[derive(Default)]
struct Tally {
    shared: Counts,
    frames: FrameCounts,
}

enum End {
    Tagger(Tagger),
    Verifier(Verdicts, Payloads),
}

pub(super) struct FrameScoreboard {
    design: FrameDesign,
    intake: Intake,
    requests: Requests,
    end: End,
    tally: Tally,
    /// The input's data in the latest cycles, which a core with no buffer may let show.
    echoes: [u64; 32],
}

impl FrameScoreboard {
    pub(super) fn new(design: &FrameDesign) -> Self {
        Self {
            design: design.clone(),
            intake: Intake::new(design),
            requests: Requests::default(),
            end: match design.role() {
                Role::Tagger => End::Tagger(Tagger::new(design)),
                Role::Verifier => {
                    End::Verifier(Verdicts::new(design.scheme()), Payloads::new(design))
                }
            },
            tally: Tally::default(),
            echoes: [0; _],
        }
    }

    /// A trace cannot show what a bit depends on, so only plainly harmless values pass.
    #[inline]
    fn check_idle(&mut self, sample: &Sample, previous: Option<&Sample>, cycle: u64) -> Checked {
        self.echoes[cycle as usize % self.echoes.len()] = sample.word(IN.data);
        let shown = sample.word(OUT.data);
        let may_echo = || self.design.role() == Role::Tagger || self.design.is_cut_through();
        if sample.is_high(OUT.valid)
            || shown == 0
            || previous.is_some_and(|it| it.word(OUT.data) == shown)
            || may_echo() && self.echoes.contains(&shown)
        {
            return Ok(());
        }
        Err(format!(
            "m_axis_frame_tdata shows {shown:#x} while idle, not zero or the last value sent"
        ))
    }

    #[inline]
    fn check(&mut self, sample: &Sample, previous: Option<&Sample>, cycle: u64) -> Checked {
        self.check_idle(sample, previous, cycle)?;
        let is_new = |stream: crate::ports::Stream| {
            sample.is_high(stream.valid) && !previous.is_some_and(|it| it.stalls(stream))
        };
        if is_new(KEY) && !self.intake.keys.is_loading() && self.in_flight() > 0 {
            self.tally.shared.key_changes_in_flight += 1;
        }
        let beat = is_new(OUT).then(|| Beat::on(OUT, sample, self.design.width() / 8));
        let Self { intake, requests, end, tally, .. } = self;
        match end {
            End::Tagger(tagger) => beat.map_or(Ok(()), |beat| tagger.check(beat, intake))?,
            End::Verifier(verdicts, payloads) => {
                verdicts.check(sample, intake, tally)?;
                beat.map_or(Ok(()), |beat| payloads.check(beat, intake))?;
            }
        }
        requests.observe(sample, &intake.keys)?;
        intake.observe(sample, &mut tally.shared)?;
        match end {
            End::Tagger(tagger) => tagger.observe(sample, intake, tally)?,
            End::Verifier(verdicts, payloads) => {
                verdicts.judge(intake)?;
                payloads.skip_dropped(intake);
                // A frame stays in flight while its last beat waits.
                while verdicts.told > 0 && payloads.passed > usize::from(sample.stalls(OUT)) {
                    intake.retire();
                    verdicts.retire();
                    payloads.passed -= 1;
                }
            }
        }
        Ok(())
    }
}

impl Scoreboard for FrameScoreboard {
    fn reset(&mut self) {
        *self = Self { tally: std::mem::take(&mut self.tally), ..Self::new(&self.design) };
    }

    fn observe(
        &mut self,
        sample: &Sample,
        previous: Option<&Sample>,
        cycle: u64,
    ) -> Result<(), Violation> {
        self.check(sample, previous, cycle).map_err(|problem| Violation::new(cycle, problem))
    }

    fn in_flight(&self) -> usize {
        let frames = self.intake.frames.iter().filter(|it| it.is_begun || it.session.is_some());
        let End::Verifier(verdicts, payloads) = &self.end else { return frames.count() };
        let owed =
            frames.enumerate().filter(|(index, it)| *index >= verdicts.told || it.is_authentic());
        owed.count().max(payloads.is_midway().into())
    }

    fn counts(&self) -> Counts {
        Counts { frames: Some(self.tally.frames), ..self.tally.shared }
    }
}

/// Says how an output beat differs from the golden model's.
fn differences(actual: Beat, expected: Beat) -> String {
    let ports = |beat: Beat| [beat.data, beat.keep.into(), beat.is_last.into(), beat.user.into()];
    let pairs =
        ["tdata", "tkeep", "tlast", "tuser"].into_iter().zip(ports(actual)).zip(ports(expected));
    let wrong = pairs.filter(|((_, is), right)| is != right);
    let say =
        |((name, is), right)| format!("m_axis_frame_{name} is {is:#x} and should be {right:#x}");
    wrong.map(say).collect::<Vec<_>>().join(", ")
}
