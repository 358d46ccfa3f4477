//! Frames as a capture, or as lines of hex.

use std::io::Read;

use rmauth_golden::{Error, FrameScheme, Result, Title, without_comment};

use super::batches::{Batches, Found, Parse};
use super::capture::{self, Capture};
use super::dumps::DumpDetector;
use super::exports::{ExportDetector, MATCHED_BITS};
use super::hex;
use super::noisy::Noisy;
use super::text::{Line, ParseLine, Text};
use crate::frame::Frame;
use crate::frame_key_file::FrameKeyFile;

/// Reads frames of any length from pcap, pcapng, or text with one frame a line in hex.
pub fn read_frames<R: Read>(reader: R) -> Batches<R, Frame> {
    strict(reader, Wanted::Any)
}

/// Like [`read_frames`], but a frame that the scheme cannot seal is an error.
pub fn read_payloads<R: Read>(scheme: &FrameScheme, reader: R) -> Batches<R, Frame> {
    strict(reader, Wanted::Payloads { scheme: scheme.clone(), is_fixed_by_key: false })
}

/// Like [`read_frames`], for frames that were sealed under `scheme`.
pub fn read_sealed<R: Read>(scheme: &FrameScheme, reader: R) -> Batches<R, Frame> {
    strict(reader, Wanted::Sealed(scheme.clone()))
}

/// Like [`read_sealed`], for a noisy link: a damaged line or a cut packet is `None`, not an error.
pub fn follow_sealed<R: Read>(scheme: &FrameScheme, reader: R) -> Batches<R, Option<Frame>> {
    let capture = Capture::new(Wanted::Sealed(scheme.clone()), |packet| Ok(packet.ok()));
    let text = Noisy::new(|line: &str| hex::parse_line(line).ok().map(Frame::from));
    Batches::new(reader, AnyFormat { capture, text, is_capture: None })
}

impl FrameKeyFile {
    /// Makes readers like [`read_payloads`] that also refuse this key's `$readmemh` exports.
    pub fn payload_reader<R: Read>(
        &mut self,
    ) -> crate::Result<impl Fn(R) -> Batches<R, Frame> + use<R>> {
        let scheme = self.scheme().clone();
        let pads = self.pads().unwrap_or(0).min(MATCHED_BITS.div_ceil(scheme.tag_bits()) as u64);
        let pads = if pads > 0 { self.store.lock()?.pads(0, pads as usize)? } else { Vec::new() };
        let exports = ExportDetector::of_frame_key(self.key(), &pads);
        let wanted = Wanted::Payloads { scheme, is_fixed_by_key: true };
        Ok(move |reader| strict(reader, wanted.clone()).refusing(exports.clone()))
    }
}

fn strict<R: Read>(reader: R, wanted: Wanted) -> Batches<R, Frame> {
    let capture = Capture::new(wanted.clone(), |packet| packet);
    let text = Text::new(HexLines { wanted, begun: false, dumps: DumpDetector::default() });
    Batches::new(reader, AnyFormat { capture, text, is_capture: None })
}

/// What the frames are for.
#[derive(Clone)]
pub(super) enum Wanted {
    Any,
    Payloads { scheme: FrameScheme, is_fixed_by_key: bool },
    Sealed(FrameScheme),
}

impl Wanted {
    pub(super) fn are_payloads(&self) -> bool {
        matches!(self, Self::Payloads { .. })
    }

    pub(super) fn are_ethernet(&self) -> bool {
        match self {
            Self::Any => false,
            Self::Payloads { scheme, .. } | Self::Sealed(scheme) => scheme.is_ethernet(),
        }
    }

    pub(super) fn check_length(&self, bytes: usize) -> Result<()> {
        let Self::Payloads { scheme, is_fixed_by_key } = self else { return Ok(()) };
        scheme.check_payload(bytes).map_err(|error| {
            let mut larger = scheme.spec();
            larger.max_bytes = Some(bytes);
            let advice = match larger.build() {
                _ if bytes == 0 => return error,
                Err(_) => "No frame can be that long, so split it".into(),
                Ok(_) if *is_fixed_by_key => format!(
                    "The key fixes that limit: make a new one with `rmauth keygen --frames {}{}{} \
                     --max-bytes {bytes}`, or more",
                    scheme.key_source(),
                    if scheme.is_ethernet() { " --ethernet" } else { "" },
                    match scheme.needs_pads() {
                        true => format!(" -l {}", scheme.tag_bits()),
                        false => String::new(),
                    }
                ),
                Ok(_) => return error,
            };
            Error::Format(format!("{error}. {advice}"))
        })
    }
}

struct AnyFormat<T, P> {
    capture: Capture<T>,
    text: P,
    is_capture: Option<bool>,
}

impl<T, P: Parse<T>> Parse<T> for AnyFormat<T, P> {
    fn parse(&mut self, bytes: &[u8], at_end: bool, found: &mut Found<T>) -> Result<usize> {
        self.is_capture = self.is_capture.or_else(|| capture::opens(bytes, at_end));
        match self.is_capture {
            None => Ok(0),
            Some(true) => self.capture.parse(bytes, at_end, found),
            Some(false) => self.text.parse(bytes, at_end, found),
        }
    }
}

struct HexLines {
    wanted: Wanted,
    begun: bool,
    dumps: DumpDetector,
}

impl ParseLine<Frame> for HexLines {
    fn check_opening(&self, bytes: &[u8]) -> Result<()> {
        capture::refuse_other_formats(bytes)
    }

    fn parse(&mut self, line: &str, number: usize) -> Result<Line<Frame>> {
        let line = without_comment(line);
        let bytes = match hex::parse_line(line) {
            Ok(bytes) if bytes.is_empty() => return Ok(Line::Nothing),
            Err(error) if !self.begun => {
                let title = Title::of(line, number, byte_count);
                return title.map(Line::Title).ok_or_else(|| Title::advise(line, error));
            }
            bytes => bytes?,
        };
        self.begun = true;
        self.wanted.check_length(bytes.len())?;
        self.dumps.see(line, &bytes);
        Ok(Line::Item(bytes.into()))
    }

    fn warning(&mut self, at_end: bool) -> Option<String> {
        self.dumps.warning(self.wanted.are_payloads(), at_end)
    }
}

fn byte_count(word: &str) -> usize {
    if word.bytes().all(|c| c.is_ascii_hexdigit()) { word.len() / 2 } else { 0 }
}
