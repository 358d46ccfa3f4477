//! Known answers from the golden model.

use oorandom::Rand64;
use rmauth_golden::{Bits, Key};
use rmauth_hdl::{Design, Result};

/// The seed is fixed, so every key and pad drawn here is public.
const SEED: u128 = 1;
pub(super) const MESSAGES_PER_KEY: usize = 16;

/// Three keys, each with its messages. They depend on the scheme alone.
pub(super) struct Vectors {
    pub(super) batches: [Batch; 3],
}

pub(super) struct Batch {
    pub(super) key: Key,
    pub(super) messages: Vec<Message>,
}

pub(super) struct Message {
    pub(super) pad: Bits,
    pub(super) source: Bits,
    pub(super) tag: Bits,
    /// Only for a core that outputs it.
    pub(super) codeword: Option<Bits>,
}

impl Vectors {
    pub(super) fn new(design: &Design) -> Result<Self> {
        let mut random = Rand64::new(SEED);
        let mut batch = || Batch::new(design, &mut || random.rand_u64());
        Ok(Self { batches: [batch()?, batch()?, batch()?] })
    }

    pub(super) fn messages(&self) -> impl Iterator<Item = &Message> {
        self.batches.iter().flat_map(|batch| &batch.messages)
    }

    /// The text of a vector file.
    pub(super) fn csv(&self) -> String {
        let mut text = String::from("positions,pad,source,tag\n");
        for Batch { key, messages } in &self.batches {
            let positions: Vec<String> = key.positions().iter().map(Bits::to_decimal).collect();
            let positions = positions.join(" ");
            for Message { pad, source, tag, .. } in messages {
                text += &format!("{positions},{pad:#x},{source:#x},{tag:#x}\n");
            }
        }
        text
    }
}

impl Batch {
    fn new(design: &Design, word: &mut impl FnMut() -> u64) -> Result<Self> {
        let (scheme, code) = (design.scheme(), design.scheme().code());
        let key = Key::random(scheme, word);
        let message = |index| {
            let source = match index {
                2 => Bits::zeros(code.source_bits()),
                4 => Bits::from_fn(code.source_bits(), |_| true),
                _ => Bits::from_words(code.source_bits(), word),
            };
            let pad = Bits::from_words(scheme.tag_bits(), word);
            let codeword = design.has_codeword().then(|| code.encode(&source)).transpose()?;
            Ok(Message { tag: key.tag(&pad, &source)?, pad, source, codeword })
        };
        let messages = (0..MESSAGES_PER_KEY).map(message).collect::<Result<_>>()?;
        Ok(Self { key, messages })
    }
}
