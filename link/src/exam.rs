//! Requests that try a board, each with the golden model's reply.

use fastrand::Rng;
use rmauth_golden::{Bits, Key, Selection};
use rmauth_hdl::{Design, KeyFormat, Role};

use crate::protocol::{Reply, Request};
use crate::{Error, Result};

/// Its key and pad are throwaways, so an error may show them.
pub(crate) struct Question {
    pub(crate) subject: String,
    pub(crate) request: Request,
    pub(crate) expected: Reply,
}

impl Question {
    pub(crate) fn mark(&self, reply: Option<&Reply>) -> Result<()> {
        let Self { subject, expected, .. } = self;
        let actual = match reply {
            Some(reply) if reply == expected => return Ok(()),
            Some(reply) => reply.to_string(),
            None => "no reply".into(),
        };
        Err(Error::Mismatch(format!("on {subject}: expected {expected}, got {actual}")))
    }
}

/// Half the messages under one key; a malformed key, if one can be sent; the rest under another.
pub(crate) fn questions(design: &Design, messages: usize, seed: u64) -> Result<Vec<Question>> {
    let mut random = Rng::with_seed(seed);
    let mut questions = Vec::new();
    for (half, numbers) in
        [0..messages.div_ceil(2), messages.div_ceil(2)..messages].into_iter().enumerate()
    {
        let key = Key::random(design.scheme(), &mut || random.u64(..));
        if let Some(request) = malformed_key(design, &key).filter(|_| half == 1) {
            let expected = Reply::MALFORMED_KEY;
            let Question { request: refused, .. } = message(design, &key, 0, &mut random)?;
            questions.extend([("a malformed key", request), ("a message after it", refused)].map(
                |(subject, request)| Question {
                    subject: subject.into(),
                    request,
                    expected: expected.clone(),
                },
            ));
        }
        let (subject, request) = (format!("key {}", half + 1), Request::key(design, &key));
        questions.push(Question { subject, request, expected: Reply::READY });
        for number in numbers {
            questions.push(message(design, &key, number, &mut random)?);
        }
    }
    Ok(questions)
}

fn malformed_key(design: &Design, key: &Key) -> Option<Request> {
    let mut beats = design.key_beats(key);
    if design.key_format() == KeyFormat::Mask {
        beats.fill(Bits::zeros(1));
    } else if design.scheme().selection() == Selection::Subset && beats.len() > 1 {
        beats.reverse();
    } else {
        return None;
    }
    Some(Request::key_beats(&beats))
}

/// For a verifier, every other message has one bit of its tag flipped.
fn message(design: &Design, key: &Key, number: usize, random: &mut Rng) -> Result<Question> {
    let (source_bits, tag_bits) = (key.scheme().code().source_bits(), key.scheme().tag_bits());
    let [source, pad] =
        [source_bits, tag_bits].map(|width| Bits::from_words(width, &mut || random.u64(..)));
    let tag = key.tag(&pad, &source)?;
    let subject = format!("message {} (source {source}, pad {pad}", number + 1);
    if design.role() == Role::Tagger {
        let (request, expected) = (Request::tag(&source, &pad), Reply::tag(&tag));
        return Ok(Question { subject: subject + ")", request, expected });
    }
    let (authentic, flipped) = (number.is_multiple_of(2), random.usize(..tag_bits));
    let tag = &tag ^ &Bits::from_fn(tag_bits, |bit| !authentic && bit == flipped);
    Ok(Question {
        subject: format!("{subject}, tag {tag})"),
        request: Request::verify(&source, &pad, &tag),
        expected: Reply::verdict(authentic),
    })
}
