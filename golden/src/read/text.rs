use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::error::{Error, Result};

const OPENING_BYTES: usize = 512;

/// Reads a text file of at most `max_bytes` through [`decode_text`].
pub fn read_text(path: impl AsRef<Path>, max_bytes: u64) -> Result<String> {
    let path = path.as_ref();
    let failed = |cause| Error::Read { path: path.into(), cause };
    let mut file = File::open(path).map_err(failed)?;
    let stated = file.metadata().map_err(failed)?.len();
    let mut bytes = Vec::new();
    file.by_ref().take(OPENING_BYTES as u64).read_to_end(&mut bytes).map_err(failed)?;
    check_text(&bytes).map_err(|error| error.at(path.display()))?;
    if stated <= max_bytes {
        // A pipe states no length, so the read is limited too.
        file.take(max_bytes.saturating_add(1)).read_to_end(&mut bytes).map_err(failed)?;
    }
    if stated.max(bytes.len() as u64) > max_bytes {
        return Err(Error::TooLarge { path: path.into(), max_bytes });
    }
    Ok(decode_text(&bytes))
}

/// Refuses a binary file by its first bytes, so that no message goes on to quote a key file.
pub fn check_text(bytes: &[u8]) -> Result<()> {
    let opening = decode_text(&bytes[..bytes.len().min(OPENING_BYTES)]);
    Err(Error::NotText(match bytes {
        _ if opening.contains("rmauth-key\n\x1a") => "a key file",
        [0x1f, 0x8b, ..] => "a gzip archive",
        [b'P', b'K', 3, 4, ..] => "a zip archive or a workbook",
        _ if opening.contains(|c| c < '\x08') => "binary data",
        _ => return Ok(()),
    }))
}

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, into lines that end in `\n`.
///
/// No-break spaces become spaces. Bytes of a legacy code page become U+FFFD, which is harmless
/// in a comment and an error in a value.
pub fn decode_text(bytes: &[u8]) -> String {
    let text = match utf16_order(bytes) {
        Some(unit) => {
            let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
            String::from_utf16_lossy(&units)
        }
        None => String::from_utf8_lossy(bytes).into_owned(),
    };
    // DOS tools end a file with Ctrl-Z, and joined files have marks in the middle.
    let text = text.trim_end_matches(['\x1a', '\0']).replace(['\u{feff}', '\u{200b}'], "");
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").replace('\u{a0}', " ")
}

/// A line up to its `#` comment. A `#` in the midst of a quoted cell opens none. Nor does a
/// spreadsheet's error, such as `#N/A`: it stays, so that its row is refused and not skipped.
pub fn without_comment(line: &str) -> &str {
    let is_error = |rest: &str| {
        let after_name = rest.trim_start_matches(|c| matches!(c, 'A'..='Z' | '/' | '0'));
        rest.starts_with("N/A") || (after_name != rest && after_name.starts_with(['!', '?']))
    };
    let mut quoted = false;
    let start = line.match_indices(['#', '"']).find(|&(place, mark)| {
        quoted ^= mark == "\"";
        // A spreadsheet puts quotes around a comment that holds its separator.
        let in_cell = quoted && &line[..place] != "\"";
        mark == "#" && !in_cell && !is_error(&line[place + 1..])
    });
    start.map_or(line, |(place, _)| if quoted { "" } else { &line[..place] })
}

fn utf16_order(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    let start = &bytes[..bytes.len().min(OPENING_BYTES)];
    // Mostly ASCII text in UTF-16 has a zero in most pairs of bytes, always on the same side.
    let mostly_zero = |side: usize| {
        start.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count() * 4 > start.len()
    };
    match (bytes, mostly_zero(0), mostly_zero(1)) {
        ([0xff, 0xfe, ..], ..) => Some(u16::from_le_bytes),
        ([0xfe, 0xff, ..], ..) | (_, true, false) => Some(u16::from_be_bytes),
        (_, false, true) => Some(u16::from_le_bytes),
        _ => None,
    }
}
