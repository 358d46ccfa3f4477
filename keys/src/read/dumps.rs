//! Notices a hex dump that wraps one packet over several lines, each of which passes for a frame.

use std::ops::RangeInclusive;

/// The bytes on a line that a dump's author is likely to have asked for.
const USUAL_WIDTHS: RangeInclusive<usize> = 8..=40;

#[derive(Default)]
pub(super) struct DumpDetector {
    /// The bytes on the first line.
    width: usize,
    /// The tool whose default layout that line has.
    tool: Option<&'static str>,
    opens_with_zero: bool,
    has_offsets: bool,
    full_lines: usize,
    short_lines: usize,
    ends_short: bool,
    /// A line was longer than the first, or the warning has been given.
    is_done: bool,
}

impl DumpDetector {
    pub(super) fn see(&mut self, line: &str, bytes: &[u8]) {
        let is_spaced = line.trim().contains(' ');
        match self.full_lines + self.short_lines {
            0 => {
                (self.width, self.opens_with_zero) = (bytes.len(), is_spaced && bytes[0] == 0);
                self.tool = match (bytes.len(), is_spaced, line.starts_with(' ')) {
                    (30, false, false) => Some("xxd -p"),
                    (12, true, true) => Some("xxd -i"),
                    (8 | 16 | 32 | 64, true, true) => Some("od -An"),
                    _ => None,
                };
            }
            1 => {
                let data_bytes = self.width - 1;
                self.has_offsets = self.opens_with_zero
                    && matches!(data_bytes, 8 | 16 | 32)
                    && usize::from(bytes[0]) == data_bytes;
            }
            _ => {}
        }
        self.is_done |= bytes.len() > self.width;
        self.ends_short = bytes.len() < self.width;
        *if self.ends_short { &mut self.short_lines } else { &mut self.full_lines } += 1;
    }

    /// Given once. Sealed frames of one length are common, so for them a shorter line must follow.
    pub(super) fn warning(&mut self, are_payloads: bool, at_end: bool) -> Option<String> {
        let Self { width, full_lines, short_lines, .. } = *self;
        let wraps_once = full_lines > 1 && short_lines == 1 && self.ends_short;
        let likeness = match self.tool {
            _ if self.is_done => return None,
            _ if self.has_offsets => "a dump with an offset before each line's bytes".into(),
            Some(tool) if short_lines > 0 || (are_payloads && full_lines > 1) => {
                format!("the output of `{tool}`, which wraps a packet after {width} bytes")
            }
            _ if at_end && wraps_once && USUAL_WIDTHS.contains(&width) => {
                format!("a dump that wraps one packet after every {width} bytes")
            }
            _ => return None,
        };
        self.is_done = true;
        Some(format!(
            "each line is read as a frame of its own, but this looks like {likeness}. \
             `xxd -p -c 65535 FILE` puts a file on one line"
        ))
    }
}
