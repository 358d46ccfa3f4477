//! What `tag` and `verify` do with frames, whether software or a board does the work.

use std::fmt::{self, Display};
use std::io::{self, BufWriter};
use std::path::Path;

use rmauth_golden::{FrameScheme, FrameVerdict};
use rmauth_keys::{CaptureWriter, Frame, read_frames};
use serde::Serialize;

use crate::failure::{Failure, Result};
use crate::files::{self, Draft};
use crate::output::Output;
use crate::stream::{self, Input};

/// Prints each payload as `seal` seals it. It may seal only the first few it is given.
pub(crate) fn tag_all(
    payloads: Input<Frame>,
    out: Option<&Path>,
    output: &Output,
    mut seal: impl FnMut(&[Frame]) -> Result<Vec<Vec<u8>>>,
) -> Result {
    let mut capture = Capture::new(out)?;
    let outcome = payloads.answer_all(output, |payloads| {
        let pairs = payloads.iter().zip(seal(payloads)?);
        let answers: Vec<Sealed> =
            pairs.map(|(from, bytes)| Sealed::new(from.with_bytes(bytes))).collect();
        capture.write(&payloads[0], answers.iter().map(|answer| &answer.sealed));
        Ok(answers)
    });
    capture.finish();
    outcome
}

/// Prints each frame's verdict. `verdicts` may judge only the first few it is given.
pub(crate) fn judge(
    scheme: &FrameScheme,
    input: Option<&Path>,
    out: Option<&Path>,
    output: &Output,
    mut verdicts: impl FnMut(&[Frame]) -> Result<Vec<FrameVerdict>>,
) -> Result {
    let mut capture = Capture::new(out)?;
    let (mut total, mut refused) = (0, 0);
    let outcome = stream::answer_all(input, read_frames, output, |frames| {
        let pairs = frames.iter().zip(verdicts(frames)?);
        let judged: Vec<_> =
            pairs.map(|(frame, verdict)| Judged::new(scheme, frame, verdict)).collect();
        total += judged.len();
        refused += judged.iter().filter(|one| one.payload.is_none()).count();
        capture.write(&frames[0], judged.iter().filter_map(|one| one.payload.as_ref()));
        Ok(judged)
    });
    capture.finish();
    outcome.and(stream::require_none_refused::<Frame>(refused, total))
}

#[derive(Serialize)]
struct Sealed {
    number: Option<u64>,
    sealed: Frame,
}

impl Sealed {
    fn new(sealed: Frame) -> Self {
        Self { number: sealed.as_ref().first_chunk().copied().map(u64::from_le_bytes), sealed }
    }
}

impl Display for Sealed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.sealed.fmt(f)
    }
}

#[derive(Serialize)]
struct Judged {
    number: Option<u64>,
    payload: Option<Frame>,
    verdict: FrameVerdict,
}

impl Judged {
    fn new(scheme: &FrameScheme, frame: &Frame, verdict: FrameVerdict) -> Self {
        let parts = scheme.split(frame.as_ref());
        let authentic = parts.filter(|_| verdict == FrameVerdict::Authentic);
        let payload = authentic.map(|parts| frame.with_bytes(parts.payload.into()));
        Self { number: parts.map(|parts| parts.number), payload, verdict }
    }
}

impl Display for Judged {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn or_dash(value: &Option<impl Display>) -> &dyn Display {
            value.as_ref().map_or(&"-", |value| value)
        }
        write!(f, "{} {} {}", or_dash(&self.number), or_dash(&self.payload), self.verdict)
    }
}

/// The file of `--out`. Its frames have used their numbers, so a run that fails later keeps it,
/// and if it cannot be written the answers are still printed.
struct Capture<'a> {
    path: &'a Path,
    /// Until the first frame gives the link type.
    empty: Option<Draft>,
    begun: Option<CaptureWriter<BufWriter<Draft>>>,
}

impl<'a> Capture<'a> {
    fn new(path: Option<&'a Path>) -> Result<Self> {
        let is_pcap =
            |path: &&Path| path.extension().is_some_and(|it| it.eq_ignore_ascii_case("pcap"));
        if let Some(path) = path.filter(|path| !is_pcap(path)) {
            return Err(Failure::input(format_args!(
                "--out writes a pcap capture, so its name must end in .pcap, and {} does not. \
                 For lines of hex, redirect standard output",
                path.display()
            )));
        }
        let empty = path.map(Draft::new).transpose()?;
        Ok(Self { path: path.unwrap_or(Path::new("")), empty, begun: None })
    }

    fn write<'f>(&mut self, like: &Frame, mut frames: impl Iterator<Item = &'f Frame>) {
        let start = |draft| CaptureWriter::new(BufWriter::new(draft), like);
        let Some(writer) = self.empty.take().map(start).or(self.begun.take().map(Ok)) else {
            return;
        };
        let written = writer.and_then(|mut it| frames.try_for_each(|f| it.write(f)).map(|()| it));
        self.begun = self.aside(written);
    }

    fn finish(mut self) {
        let flushed = self.begun.take().map(|writer| Ok(writer.into_inner().into_inner()?));
        if let Some(draft) = flushed.and_then(|draft| self.aside(draft)) {
            files::aside(draft.publish());
        }
    }

    fn aside<T>(&self, outcome: io::Result<T>) -> Option<T> {
        let path = self.path.display();
        files::aside(outcome.map_err(|e| Failure::input(format_args!("cannot write {path}: {e}"))))
    }
}
