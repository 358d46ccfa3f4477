//! What `tag` and `verify` do with frames, whether software or a board does the work.

use std::fmt::{self, Display};
use std::path::Path;

use rmauth_golden::{FrameScheme, FrameVerdict};
use rmauth_keys::{Frame, FrameKeyFile, follow_sealed, read_sealed};
use serde::Serialize;

use crate::failure::Result;
use crate::output::Output;
use crate::stream::{self, Answer, Capture, HasVerdict, Input, Source};

/// Prints each payload as `seal` seals it. It may seal only the first few it is given.
pub(crate) fn tag_all(
    key: &mut FrameKeyFile,
    source: Source,
    out: Option<&Path>,
    output: &Output,
    mut seal: impl FnMut(&mut FrameKeyFile, &[Frame]) -> Result<Vec<Vec<u8>>>,
) -> Result {
    let capture = out.map(Capture::new).transpose()?;
    let payloads = Input::open(source, key.payload_reader()?)?;
    key.check_supply(payloads.count.unwrap_or(0))?;
    payloads.answer_all(capture, output, |payloads| {
        let pairs = payloads.iter().zip(seal(key, payloads)?);
        Ok(pairs.map(|(payload, bytes)| Sealed::new(key.scheme(), payload, bytes)).collect())
    })
}

/// Prints each frame's verdict. `verdicts` may give those of only the first few.
pub(crate) fn verify_all(
    scheme: &FrameScheme,
    source: Source,
    out: Option<&Path>,
    output: &Output,
    mut verdicts: impl FnMut(&[Frame]) -> Result<Vec<FrameVerdict>>,
) -> Result {
    let capture = out.map(Capture::new).transpose()?;
    let read = |reader| read_sealed(scheme, reader);
    let follow = |reader| follow_sealed(scheme, reader);
    stream::verify_all(source, read, follow, capture, output, |frames| {
        let pairs = frames.iter().zip(verdicts(frames)?);
        Ok(pairs.map(|(frame, verdict)| Verified::new(scheme, frame, verdict)).collect())
    })
}

#[derive(Serialize)]
struct Sealed {
    number: Option<u64>,
    sealed: Frame,
}

impl Sealed {
    fn new(scheme: &FrameScheme, payload: &Frame, bytes: Vec<u8>) -> Self {
        let number = scheme.split(&bytes).map(|parts| parts.number);
        Self { number, sealed: payload.with_sealed(scheme, bytes) }
    }
}

impl Answer for Sealed {
    const NOUN: &str = "frame";

    fn recorded(&self) -> Option<u64> {
        self.number
    }

    fn packet(&self) -> Option<&Frame> {
        Some(&self.sealed)
    }
}

impl Display for Sealed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.sealed.fmt(f)
    }
}

#[derive(Serialize)]
struct Verified {
    number: Option<u64>,
    payload: Option<Frame>,
    verdict: &'static str,
}

impl Verified {
    fn new(scheme: &FrameScheme, frame: &Frame, verdict: FrameVerdict) -> Self {
        let parts = scheme.split(frame.as_ref());
        let authentic = parts.filter(|_| verdict == FrameVerdict::Authentic);
        Self {
            number: parts.map(|parts| parts.number),
            payload: authentic.map(|parts| frame.with_payload(scheme, parts.delivered().into())),
            verdict: if scheme.is_unsealed(frame.as_ref()) { "unsealed" } else { verdict.name() },
        }
    }
}

impl Answer for Verified {
    const NOUN: &str = "frame";

    fn recorded(&self) -> Option<u64> {
        self.number.filter(|_| self.payload.is_some())
    }

    fn packet(&self) -> Option<&Frame> {
        self.payload.as_ref()
    }
}

impl HasVerdict for Verified {
    fn malformed() -> Self {
        Self { number: None, payload: None, verdict: FrameVerdict::Malformed.name() }
    }

    fn verdict(&self) -> String {
        self.verdict.into()
    }
}

impl Display for Verified {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn or_dash(value: &Option<impl Display>) -> &dyn Display {
            value.as_ref().map_or(&"-", |value| value)
        }
        write!(f, "{} {} {}", or_dash(&self.number), or_dash(&self.payload), self.verdict)
    }
}
