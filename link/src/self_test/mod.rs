//! Requests that try a board, each with the golden model's reply.

pub(crate) mod frames;
pub(crate) mod words;

use std::ops::Range;

use crate::channel::Channel;
use crate::protocol::{Exchange, Reply, Request};
use crate::{Error, Result};

/// It is asked under a throwaway key, so an error may show its replies.
pub(crate) struct Question {
    pub(crate) subject: String,
    pub(crate) exchange: Exchange,
}

impl Question {
    pub(crate) fn check(&self, reply: Option<&Reply>) -> Result<()> {
        let Self { subject, exchange } = self;
        let actual = match reply {
            Some(reply) if exchange.is_answered_by(reply) => return Ok(()),
            Some(reply) => reply.to_string(),
            None => "no reply".into(),
        };
        let expected = &exchange.expected;
        Err(Error::Mismatch(format!("on {subject}: expected {expected}, got {actual}")))
    }
}

/// Asks a board every question. `progress` is told how many are done, and of how many.
pub(crate) fn run(
    channel: &mut Channel,
    questions: &[Question],
    progress: &mut dyn FnMut(u64, u64),
) -> Result<()> {
    let mut key = None;
    for (question @ Question { exchange, .. }, done) in questions.iter().zip(1..) {
        key = Some(&exchange.request).filter(|it| it.is_key()).or(key);
        question.check(Some(&channel.ask(exchange, key.unwrap_or(&exchange.request))?))?;
        progress(done, questions.len() as u64);
    }
    Ok(())
}

/// The messages under each of the two keys.
fn halves(messages: usize) -> impl Iterator<Item = (usize, Range<usize>)> {
    [0..messages.div_ceil(2), messages.div_ceil(2)..messages].into_iter().enumerate()
}

fn key_question(half: usize, key: Request) -> Question {
    Question { subject: format!("key {}", half + 1), exchange: Exchange::new(key, Reply::READY) }
}
