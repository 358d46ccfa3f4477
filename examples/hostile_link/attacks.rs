//! Five messages, and what the link does to them.

use std::fmt;

use oorandom::Rand64;
use rmauth_golden::{Bits, Scheme};

use crate::Result;
use crate::ends::{Frame, Receiver, Secrets, Sender, Verdict};

pub(crate) struct Event {
    action: &'static str,
    pub(crate) frame: Frame,
    /// `None` if the frame never arrives.
    pub(crate) verdict: Option<Verdict>,
}

const DROPS: &str = "drops";

pub(crate) fn play(scheme: &Scheme) -> Result<Vec<Event>> {
    let mut random = Rand64::new(1);
    let mut word = || random.rand_u64();
    let secrets = Secrets::draw(scheme, 8, &mut word);
    let (mut sender, mut receiver) = (Sender::new(scheme)?, Receiver::new(scheme)?);
    sender.install(&secrets)?;
    receiver.install(&secrets)?;

    let mut send = || sender.send(Bits::from_words(scheme.code().source_bits(), &mut word));
    let [a, b, c, d, e] = [send()?, send()?, send()?, send()?, send()?];
    let flipped = |value: &Bits| value ^ &Bits::from_fn(value.width(), |bit| bit == 0);
    let script = [
        ("delivers", a),
        ("flips a source bit", Frame { source: flipped(&b.source), ..b.clone() }),
        ("flips a tag bit", Frame { tag: flipped(&b.tag), ..b.clone() }),
        ("delivers the true frame", b),
        (DROPS, c),
        ("delivers the next", d.clone()),
        ("replays it", d.clone()),
        ("replays it under the next pad", Frame { pad_number: e.pad_number, ..d.clone() }),
        ("replays it far ahead", Frame { pad_number: d.pad_number + 1000, ..d }),
        ("delivers", e),
    ];
    let event = |(action, frame)| {
        let verdict = (action != DROPS).then(|| receiver.receive(&frame)).transpose()?;
        Ok(Event { action, frame, verdict })
    };
    script.into_iter().map(event).collect()
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { action, frame: Frame { pad_number, source, tag }, verdict } = self;
        let outcome = match verdict {
            None => "sees nothing",
            Some(Verdict::Authentic) => "accepts, and strikes out the pad",
            Some(Verdict::Forged) => "refuses: the core says forged",
            Some(Verdict::Replayed) => "refuses: the pad is struck out",
            Some(Verdict::NoSuchPad) => "refuses: there is no such pad",
        };
        write!(f, "{action:<31}{pad_number:<5}{source:<#12x}{tag:<#12x}{outcome}")
    }
}
