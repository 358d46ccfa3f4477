//! Drives the rows of a vector file.

use std::collections::VecDeque;

use rmauth_golden::{Bits, Vector};

use super::serial::Serial;
use crate::pins::*;
use crate::report::Mismatch;
use crate::score::Scoreboard;
use crate::{Outcome, Result, Violation};

/// Streams and the values that they offer together.
struct Offer {
    streams: Vec<(Stream, Bits)>,
    is_last_beat: bool,
}

impl Serial<'_, '_> {
    pub(super) fn vectors(mut self, rows: &[Vector]) -> Result<Outcome> {
        let mut scoreboard = Scoreboard::new(&self.simulation.design);
        let violation = self.send(rows, &mut scoreboard)?.err();
        self.finish(scoreboard.counts(), violation)
    }

    fn send(
        &mut self,
        rows: &[Vector],
        scoreboard: &mut Scoreboard,
    ) -> Result<Result<(), Violation>> {
        let (design, patience) = (&self.simulation.design, self.simulation.pace.patience());
        let pinout = Pinout::of(design);
        let (mut offers, mut sent, mut answered, mut waited) = (VecDeque::new(), 0, 0, 0);
        while answered < rows.len() || scoreboard.in_flight() > 0 {
            if let Some(row) = rows.get(sent).filter(|_| offers.is_empty()) {
                if sent == 0 || rows[sent - 1].key != row.key {
                    offers.extend(key_offers(design.key_beats(&row.key)));
                }
                offers.push_back(message_offer(row, &pinout)?);
                sent += 1;
            }
            let cycle = scoreboard.counts().cycles;
            let mut sample = inputs(&pinout, offers.front().filter(|_| cycle > 0));
            sample.set_bit(RST, cycle == 0);
            self.cycle(&mut sample)?;
            waited += 1;
            if let Some(Offer { streams, .. }) = offers.front_mut() {
                streams.retain(|&(stream, _)| !sample.transfers(stream));
                if streams.is_empty() {
                    offers.pop_front();
                    waited = 0;
                }
            }
            let is_answer = cycle > 0 && sample.transfers(RESULT);
            let mut checked = scoreboard.observe(sample);
            if let Some(row) = rows.get(answered).filter(|_| is_answer) {
                checked = checked.and(compare(row, cycle)?);
                (answered, waited) = (answered + 1, 0);
            }
            if waited > patience {
                checked =
                    checked.and(Err(Violation::new(cycle, "the core keeps still with work to do")));
            }
            if checked.is_err() {
                return Ok(checked);
            }
        }
        Ok(Ok(()))
    }
}

fn key_offers(beats: Vec<Bits>) -> impl Iterator<Item = Offer> {
    let count = beats.len();
    let offer =
        move |(beat, number)| Offer { streams: vec![(KEY, beat)], is_last_beat: number == count };
    beats.into_iter().zip(1..).map(offer)
}

fn golden_tag(row: &Vector) -> Result<Bits> {
    Ok(row.key.tag(&row.pad, &row.source).map_err(rmauth_hdl::Error::from)?)
}

fn message_offer(row: &Vector, pinout: &Pinout) -> Result<Offer> {
    let claim = row.tag.clone().unwrap_or(golden_tag(row)?);
    let mut streams = vec![(SOURCE, row.source.clone()), (PAD, row.pad.clone()), (CLAIM, claim)];
    streams.retain(|&(stream, _)| pinout.has(stream));
    Ok(Offer { streams, is_last_beat: false })
}

fn inputs(pinout: &Pinout, offer: Option<&Offer>) -> Sample {
    let mut sample = pinout.idle();
    for stream in OUTPUT_STREAMS {
        sample.set_bit(stream.ready, pinout.has(stream));
    }
    if let Some(Offer { streams, is_last_beat }) = offer {
        sample.set_bit(KEY_LAST, *is_last_beat);
        for (stream, value) in streams {
            sample.set_bit(stream.valid, true);
            sample.0[stream.data] = Some(value.clone());
        }
    }
    sample
}

/// The scoreboard holds the core to the golden model, and this holds the file to both.
fn compare(row: &Vector, cycle: u64) -> Result<Result<(), Violation>> {
    let actual = golden_tag(row)?;
    let Some(expected) = row.tag.as_ref().filter(|tag| **tag != actual) else { return Ok(Ok(())) };
    let problem =
        format!("the tag on line {} differs from both the core and the golden model", row.line);
    let mismatch = Some(Mismatch::new(&row.key, [&row.source, &row.pad, expected, &actual]));
    Ok(Err(Violation { mismatch, ..Violation::new(cycle, problem) }))
}
