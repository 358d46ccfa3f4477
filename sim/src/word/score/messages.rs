//! Pairs each source with its key, pad and claimed tag, and checks what comes out for it.

use std::collections::VecDeque;

use rmauth_golden::{Bits, Key};
use rmauth_hdl::{Design, Role};

use crate::counts::Counts;
use crate::ports::Sample;
use crate::report::{Mismatch, Violation};
use crate::word::pins::{CLAIM, CODEWORD, PAD, RESULT, SOURCE, Stream};

#[derive(Clone)]
struct Accepted {
    source: Bits,
    /// `None` while the source waits for a good key.
    key: Option<Key>,
}

pub(super) struct Messages {
    is_verifier: bool,
    has_codeword: bool,
    awaiting_result: VecDeque<Accepted>,
    awaiting_codeword: VecDeque<Accepted>,
    pads: VecDeque<Bits>,
    claims: VecDeque<Bits>,
}

impl Messages {
    pub(super) fn new(design: &Design) -> Self {
        Self {
            is_verifier: design.role() == Role::Verifier,
            has_codeword: design.has_codeword(),
            awaiting_result: VecDeque::new(),
            awaiting_codeword: VecDeque::new(),
            pads: VecDeque::new(),
            claims: VecDeque::new(),
        }
    }

    pub(super) fn reset(&mut self) {
        self.awaiting_result.clear();
        self.awaiting_codeword.clear();
        self.pads.clear();
        self.claims.clear();
    }

    pub(super) fn in_flight(&self) -> usize {
        self.awaiting_result.len().max(self.awaiting_codeword.len())
    }

    pub(super) fn take_inputs(&mut self, sample: &Sample, key: Option<&Key>) {
        let taken = |stream: Stream| sample.transfers(stream).then(|| sample.bits(stream.data));
        if let Some(source) = taken(SOURCE) {
            let accepted = Accepted { source, key: key.cloned() };
            self.awaiting_codeword.extend(self.has_codeword.then(|| accepted.clone()));
            self.awaiting_result.push_back(accepted);
        }
        self.pads.extend(taken(PAD));
        self.claims.extend(taken(CLAIM));
    }

    /// Gives a key that has just become complete to the sources that waited for one.
    pub(super) fn release(&mut self, key: &Key) {
        for accepted in self.awaiting_result.iter_mut().chain(&mut self.awaiting_codeword) {
            accepted.key.get_or_insert_with(|| key.clone());
        }
    }

    /// Checks an output that is valid, and retires its message if it is taken.
    pub(super) fn check_output(
        &mut self,
        stream: Stream,
        name: &str,
        sample: &Sample,
        cycle: u64,
        counts: &mut Counts,
    ) -> Result<(), Violation> {
        let early = |what: &str| Violation::new(cycle, format!("{name} is valid without {what}"));
        let queue = if stream == RESULT { &self.awaiting_result } else { &self.awaiting_codeword };
        let Accepted { source, key } = queue.front().ok_or_else(|| early("a source"))?;
        let key = key.as_ref().ok_or_else(|| early("a good key"))?;
        let no_pad = Bits::zeros(0);
        let pad = if stream == RESULT { self.pads.front() } else { Some(&no_pad) };
        let pad = pad.ok_or_else(|| early("a pad"))?;
        let expected = if stream == CODEWORD {
            key.scheme().code().encode(source)
        } else if self.is_verifier {
            let claim = self.claims.front().ok_or_else(|| early("a tag to verify"))?;
            key.verify(pad, source, claim).map(|authentic| Bits::from_fn(1, |_| authentic))
        } else {
            key.tag(pad, source)
        };
        let expected = expected.map_err(|why| Violation::new(cycle, why.to_string()))?;
        if sample.words(stream.data) != expected.words() {
            let actual = &sample.bits(stream.data);
            let mismatch = Some(Mismatch::new(key, [source, pad, &expected, actual]));
            let problem = format!("{name} differs from the golden model");
            return Err(Violation { mismatch, ..Violation::new(cycle, problem) });
        }
        if sample.transfers(stream) && stream == CODEWORD {
            self.awaiting_codeword.pop_front();
        } else if sample.transfers(stream) {
            counts.messages += 1;
            counts.forgeries += u64::from(self.is_verifier && !expected.bit(0));
            self.awaiting_result.pop_front();
            self.pads.pop_front();
            self.claims.pop_front();
        }
        Ok(())
    }
}
