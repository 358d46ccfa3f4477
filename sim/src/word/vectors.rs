//! The rows of a vector file as traffic.

use std::collections::VecDeque;

use rmauth_golden::{Bits, Vector};

use super::Word;
use super::pins::*;
use crate::error::{Error, Result};
use crate::kind::Traffic;
use crate::ports::Sample;
use crate::report::{Mismatch, Violation};
use crate::scorer::Scorer;

/// Streams and the values that they offer together.
struct Offer {
    streams: Vec<(Stream, Bits)>,
    is_last_beat: bool,
}

pub(crate) struct Vectors<'a> {
    word: &'a Word,
    rows: &'a [Vector],
    /// The golden model's, for each row.
    tags: Vec<Bits>,
    offers: VecDeque<Offer>,
    has_started: bool,
    sent: usize,
    answered: usize,
    codewords: usize,
    waited: usize,
}

impl Word {
    pub(crate) fn vectors<'a>(&'a self, rows: &'a [Vector]) -> Result<Vectors<'a>> {
        let needed = self.design.scheme();
        if let Some(Vector { key, line, .. }) = rows.iter().find(|row| row.key.scheme() != needed) {
            let given = key.scheme();
            let why = format!("the key on line {line} is for {given}, and the core for {needed}");
            return Err(Error::Usage(why));
        }
        let tags = rows.iter().map(|row| row.key.tag(&row.pad, &row.source));
        Ok(Vectors {
            word: self,
            rows,
            tags: tags.collect::<Result<_, _>>().map_err(rmauth_hdl::Error::from)?,
            offers: VecDeque::new(),
            has_started: false,
            sent: 0,
            answered: 0,
            codewords: if self.pinout.has(CODEWORD) { 0 } else { rows.len() },
            waited: 0,
        })
    }
}

impl Vectors<'_> {
    fn offer(&mut self, row: &Vector) {
        if self.sent == 0 || self.rows[self.sent - 1].key != row.key {
            let beats = self.word.design.key_beats(&row.key);
            let count = beats.len();
            let offer = |(beat, n)| Offer { streams: vec![(KEY, beat)], is_last_beat: n == count };
            self.offers.extend(beats.into_iter().zip(1..).map(offer));
        }
        let claim = row.tag.as_ref().unwrap_or(&self.tags[self.sent]).clone();
        let mut streams =
            vec![(SOURCE, row.source.clone()), (PAD, row.pad.clone()), (CLAIM, claim)];
        streams.retain(|&(stream, _)| self.word.pinout.has(stream));
        self.offers.push_back(Offer { streams, is_last_beat: false });
        self.sent += 1;
    }

    /// The scoreboard holds the core to the golden model, and this holds the file to both.
    fn compare(&self, row: &Vector, cycle: u64) -> Result<(), Violation> {
        let actual = &self.tags[self.answered];
        let Some(expected) = row.tag.as_ref().filter(|&tag| tag != actual) else { return Ok(()) };
        let problem =
            format!("the tag on line {} differs from both the core and the golden model", row.line);
        let mismatch = Some(Mismatch::new(&row.key, [&row.source, &row.pad, expected, actual]));
        Err(Violation { mismatch, ..Violation::new(cycle, problem) })
    }
}

impl Traffic for Vectors<'_> {
    fn drive(&mut self, sample: &mut Sample) -> bool {
        if let Some(row) = self.rows.get(self.sent).filter(|_| self.offers.is_empty()) {
            self.offer(row);
        }
        sample.buffer().fill(0);
        sample.set_bit(RST, !self.has_started);
        OUTPUT_STREAMS.iter().for_each(|stream| sample.set_bit(stream.ready, true));
        if let Some(offer) = self.offers.front().filter(|_| self.has_started) {
            sample.set_bit(KEY.last, offer.is_last_beat);
            for (stream, value) in &offer.streams {
                sample.set_bit(stream.valid, true);
                sample.set_words(stream.data, value.words());
            }
        }
        self.answered.min(self.codewords) < self.rows.len()
    }

    fn observe(&mut self, sample: &Sample, scorer: &Scorer) -> Result<(), Violation> {
        if !std::mem::replace(&mut self.has_started, true) {
            return Ok(());
        }
        self.waited += 1;
        if let Some(Offer { streams, .. }) = self.offers.front_mut() {
            streams.retain(|&(stream, _)| !sample.transfers(stream));
            if streams.is_empty() {
                self.offers.pop_front();
                self.waited = 0;
            }
        }
        self.codewords += usize::from(sample.transfers(CODEWORD));
        if let Some(row) = self.rows.get(self.answered).filter(|_| sample.transfers(RESULT)) {
            self.compare(row, scorer.last_cycle())?;
            (self.answered, self.waited) = (self.answered + 1, 0);
        }
        if self.waited > self.word.pace.patience() {
            return Err(scorer.violation("the core keeps still with work to do"));
        }
        Ok(())
    }
}
