//! Questions for a word board.

use fastrand::Rng;
use rmauth_golden::{Bits, Key, Selection};
use rmauth_hdl::{Design, KeyFormat, Role};

use super::{Question, halves, key_question};
use crate::Result;
use crate::protocol::{Exchange, Reply, Request};

/// Half the messages under one key; a malformed key, if one can be sent; the rest under another.
pub(crate) fn questions(design: &Design, messages: usize, seed: u64) -> Result<Vec<Question>> {
    let mut random = Rng::with_seed(seed);
    let mut questions = Vec::new();
    for (half, numbers) in halves(messages) {
        let key = Key::random(design.scheme(), &mut || random.u64(..));
        if let Some(malformed) = malformed_key(design, &key).filter(|_| half == 1) {
            let refused = message(design, &key, 0, &mut random)?.exchange.request;
            for (subject, request) in
                [("a malformed key", malformed), ("a message after it", refused)]
            {
                let exchange = Exchange::new(request, Reply::MALFORMED_KEY);
                questions.push(Question { subject: subject.into(), exchange });
            }
        }
        questions.push(key_question(half, Request::key(design, &key)));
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
    let exchange = if design.role() == Role::Tagger {
        Exchange::new(Request::tag(&source, &pad), Reply::tag(&tag))
    } else {
        let (authentic, flipped) = (number.is_multiple_of(2), random.usize(..tag_bits));
        let tag = &tag ^ &Bits::from_fn(tag_bits, |bit| !authentic && bit == flipped);
        Exchange::new(Request::verify(&source, &pad, &tag), Reply::verdict(authentic))
    };
    Ok(Question { subject: format!("message {} (source {source})", number + 1), exchange })
}
