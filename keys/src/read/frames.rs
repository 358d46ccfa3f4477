//! Frames as a capture, or as lines of hex.

use std::io::Read;

use rmauth_golden::{Error, FrameScheme, Result, Title, without_comment};

use super::batches::{Batches, Found, Parse};
use super::capture::Capture;
use super::text::{Line, ParseLine, Text};
use crate::frame::Frame;

/// Reads frames of any length from pcap, pcapng, or text with one frame a line in hex.
pub fn read_frames<R: Read>(reader: R) -> Batches<R, Frame> {
    Batches::new(reader, AnyFormat { scheme: None, known: None })
}

/// Like [`read_frames`], but a frame that the scheme cannot seal is an error.
pub fn read_payloads<R: Read>(scheme: &FrameScheme, reader: R) -> Batches<R, Frame> {
    Batches::new(reader, AnyFormat { scheme: Some(scheme.clone()), known: None })
}

struct AnyFormat {
    scheme: Option<FrameScheme>,
    known: Option<Box<dyn Parse<Frame>>>,
}

impl Parse<Frame> for AnyFormat {
    fn parse(&mut self, bytes: &[u8], at_end: bool, found: &mut Found<Frame>) -> Result<usize> {
        let parser = match (&mut self.known, Capture::opens(bytes)) {
            (Some(parser), _) => parser,
            (_, None) if !at_end => return Ok(0),
            (known, Some(true)) => known.insert(Box::new(Capture::new(self.scheme.take()))),
            (known, _) => {
                known.insert(Box::new(Text::new(Hex { scheme: self.scheme.take(), begun: false })))
            }
        };
        parser.parse(bytes, at_end, found)
    }
}

struct Hex {
    scheme: Option<FrameScheme>,
    begun: bool,
}

impl ParseLine<Frame> for Hex {
    fn parse(&mut self, line: &str, number: usize) -> Result<Line<Frame>> {
        let line = without_comment(line);
        let groups = line.split(|c: char| c.is_whitespace() || ":,;\"".contains(c));
        let groups: Vec<&str> = groups.filter(|group| !group.is_empty()).collect();
        if groups.is_empty() {
            return Ok(Line::Nothing);
        }
        let bytes = match from_hex(&groups) {
            Err(error) if !self.begun => {
                let title = Title::of(line, number, byte_count);
                return title.map(Line::Title).ok_or_else(|| Title::advise(line, error));
            }
            bytes => bytes?,
        };
        self.begun = true;
        self.scheme.iter().try_for_each(|scheme| scheme.check_payload(bytes.len()))?;
        Ok(Line::Item(bytes.into()))
    }
}

fn byte_count(word: &str) -> usize {
    if word.bytes().all(|c| c.is_ascii_hexdigit()) { word.len() / 2 } else { 0 }
}

/// One run of digits, or a byte in each group. Other groupings could be a dump's offsets or words.
fn from_hex(groups: &[&str]) -> Result<Vec<u8>> {
    let refuse = |why: String| Err(Error::Format(why));
    let mut bytes = Vec::new();
    for group in groups {
        let digits = group.strip_prefix("0x").or(group.strip_prefix("0X")).unwrap_or(group);
        if let Some(stray) = digits.chars().find(|c| !c.is_ascii_hexdigit()) {
            return refuse(format!("`{}` is not a hex digit", stray.escape_debug()));
        } else if digits.is_empty() || digits.len() % 2 == 1 {
            return refuse("the hex digits do not pair up into bytes".into());
        } else if groups.len() > 1 && digits.len() > 2 {
            return refuse(
                "write a frame as 0a1b2c or 0a 1b 2c, with no offset or other column".into(),
            );
        }
        let value = |digit: u8| (digit & 15) + 9 * (digit >> 6);
        bytes
            .extend(digits.as_bytes().as_chunks().0.iter().map(|&[a, b]| value(a) << 4 | value(b)));
    }
    Ok(bytes)
}
