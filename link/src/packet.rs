//! SLIP packets (RFC 1055) that end in a CRC-32.

use rmauth_golden::FrameScheme;
use zeroize::Zeroizing;

pub(crate) const END: u8 = 0xc0;
pub(crate) const ESCAPE: u8 = 0xdb;
const ESCAPED_END: u8 = 0xdc;
const ESCAPED_ESCAPE: u8 = 0xdd;
const CRC_BYTES: usize = 4;
/// Above the longest reply, which carries a whole sealed frame.
pub(crate) const MAX_REPLY_BYTES: usize = FrameScheme::LONGEST_PAYLOAD + 64;

/// The opening `END` closes whatever noise came before.
pub(crate) fn encode(body: &[u8]) -> Zeroizing<Vec<u8>> {
    // Room for every escape, so that growing leaves no copy of a secret behind.
    let mut packet = Zeroizing::new(Vec::with_capacity(2 * (body.len() + CRC_BYTES + 1)));
    packet.push(END);
    for &byte in body.iter().chain(&crc32fast::hash(body).to_le_bytes()) {
        match byte {
            END => packet.extend([ESCAPE, ESCAPED_END]),
            ESCAPE => packet.extend([ESCAPE, ESCAPED_ESCAPE]),
            _ => packet.push(byte),
        }
    }
    packet.push(END);
    packet
}

/// Finds the intact replies in a stream of bytes.
#[derive(Default)]
pub(crate) struct Decoder {
    bytes: Vec<u8>,
    escaping: bool,
    spoiled: bool,
}

impl Decoder {
    /// The body of the packet that this byte ends.
    pub(crate) fn push(&mut self, byte: u8) -> Option<Vec<u8>> {
        if byte == END {
            return std::mem::take(self).finish();
        }
        match (std::mem::take(&mut self.escaping), byte) {
            _ if self.bytes.len() == MAX_REPLY_BYTES => self.spoiled = true,
            (false, ESCAPE) => self.escaping = true,
            (false, _) => self.bytes.push(byte),
            (true, ESCAPED_END) => self.bytes.push(END),
            (true, ESCAPED_ESCAPE) => self.bytes.push(ESCAPE),
            (true, _) => self.spoiled = true,
        }
        None
    }

    fn finish(self) -> Option<Vec<u8>> {
        let (body, crc) = self.bytes.split_last_chunk::<CRC_BYTES>()?;
        // The CRC of nothing is four zeros, which a line held low can make.
        let agrees = !body.is_empty() && crc32fast::hash(body).to_le_bytes() == *crc;
        (agrees && !self.spoiled && !self.escaping).then(|| body.to_vec())
    }
}
