//! The saved form of a design.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use rmauth_golden::{FrameSpec, SchemeSpec, decode_text, read_text};
use serde::{Deserialize, Serialize};
use toml::Spanned;
use toml::de::{DeTable, DeValue, Deserializer};

use super::any::{AnyDesign, AnySpec, either};
use super::frame::{FrameCoreSpec, FrameDesign, FrameDesignSpec};
use super::spec::{CoreSpec, DesignSpec};
use super::word::Design;
use crate::error::{Error, Result, excerpt};

// A file has the oldest format that can describe its design, so that older releases read it.
const WORD_FORMAT: u32 = 1;
const FRAME_FORMAT: u32 = 2;
/// Adds Ascon, Ethernet and registers.
const LINK_FORMAT: u32 = 3;
/// Room for the largest generator matrix.
const MAX_BYTES: u64 = 1 << 29;
/// A larger file must start as a design does before the rest is read.
const OPENING_BYTES: u64 = 1 << 16;
/// The parser quotes what it refuses, at any length.
const MAX_MESSAGE_CHARS: usize = 240;
const HEADING: &str = "# An rmauth design. Give this file to --config to make the same core again.";

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct WordFile {
    format: Option<u32>,
    #[serde(default)]
    scheme: SchemeSpec,
    #[serde(default)]
    core: CoreSpec,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct FrameFile {
    format: Option<u32>,
    #[serde(default)]
    frames: FrameSpec,
    #[serde(default)]
    core: FrameCoreSpec,
}

/// An offset in the text, and the cause.
type Refusal = (Option<usize>, String);

impl AnySpec {
    /// Reads a file as [`AnyDesign::to_toml`] writes it. An unknown field is an error.
    pub fn read(path: &Path) -> Result<Self> {
        let locate = |text: &str, (offset, cause): Refusal| {
            let before = offset.and_then(|offset| text.get(..offset));
            let line = before.map(|it| format!(": line {}", it.matches('\n').count() + 1));
            Error::File { place: format!("{}{}", path.display(), line.unwrap_or_default()), cause }
        };
        if let Some(opening) = opening_of_large(path) {
            check_opening(&opening).map_err(|refusal| locate(&opening, refusal))?;
        }
        let text = read_text(path, MAX_BYTES)?;
        parse(&text).map_err(|refusal| locate(&text, refusal))
    }
}

impl DesignSpec {
    /// Reads a file as [`Design::to_toml`] writes it. An unknown field is an error.
    pub fn read(path: &Path) -> Result<Self> {
        let AnySpec::Word(spec) = AnySpec::read(path)? else {
            let cause = "it describes a frame core, and a word core is needed".into();
            return Err(Error::File { place: path.display().to_string(), cause });
        };
        Ok(spec)
    }
}

/// Nothing for a file that is small or not text: `read_text` sees to those.
fn opening_of_large(path: &Path) -> Option<String> {
    path.metadata().ok().filter(|it| it.len() > OPENING_BYTES)?;
    let mut bytes = Vec::new();
    File::open(path).ok()?.take(OPENING_BYTES).read_to_end(&mut bytes).ok()?;
    Some(decode_text(&bytes)).filter(|text| !text.contains(|c| c < '\x08' || c == '\x1a'))
}

/// A design's first line, comments aside, opens a table or sets a field.
fn check_opening(text: &str) -> Result<(), Refusal> {
    let mut lines = text.lines().map(str::trim).filter(|it| !it.is_empty() && !it.starts_with('#'));
    match lines.next().filter(|line| !line.starts_with('[') && !line.contains('=')) {
        Some(line) => {
            let offset = line.as_ptr().addr() - text.as_ptr().addr();
            Err((Some(offset), "this is not a design file, which is TOML".into()))
        }
        None => Ok(()),
    }
}

fn parse(text: &str) -> Result<AnySpec, Refusal> {
    let describe = |error: toml::de::Error| {
        (error.span().map(|span| span.start), in_plain_words(error.message()))
    };
    let document = DeTable::parse(text).map_err(|error| {
        let (offset, cause) = describe(error);
        (offset, offset.and_then(|offset| missing_quotes(text, offset)).unwrap_or(cause))
    })?;
    let span = document.span();
    let table = fold_case(document.into_inner())?;
    if table.is_empty() {
        return Err((None, "it holds no design".into()));
    }
    // A newer file is told apart before its new fields are refused.
    let format = table.get("format").and_then(|it| Some((it.span(), it.get_ref().as_integer()?)));
    let has_frames = match format.map(|(span, format)| (span.start, format.as_str().parse())) {
        None => table.contains_key("frames"),
        Some((_, Ok(WORD_FORMAT))) => false,
        Some((_, Ok(FRAME_FORMAT | LINK_FORMAT))) => true,
        Some((offset, _)) => {
            let known = format!("design formats {WORD_FORMAT} to {LINK_FORMAT}");
            return Err((Some(offset), format!("this rmauth reads {known} only: use a newer one")));
        }
    };
    let document = Deserializer::from(Spanned::new(span, table));
    Ok(if has_frames {
        let FrameFile { frames, core, .. } = FrameFile::deserialize(document).map_err(describe)?;
        AnySpec::Frame(FrameDesignSpec { scheme: frames, core })
    } else {
        let WordFile { scheme, core, .. } = WordFile::deserialize(document).map_err(describe)?;
        AnySpec::Word(DesignSpec { scheme, core })
    })
}

/// The parser takes a bare word for a misspelt `inf`, `nan`, `true` or `false`.
fn missing_quotes(text: &str, offset: usize) -> Option<String> {
    let start = text.get(..offset)?.rfind('\n').map_or(0, |end| end + 1);
    let (_, value) = text[start..].lines().next()?.split('#').next()?.split_once('=')?;
    let word = value.trim();
    let is_word = word.starts_with(|c: char| c.is_ascii_alphabetic())
        && word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    is_word.then(|| match word.to_ascii_lowercase().as_str() {
        truth @ ("true" | "false") if truth == word => None,
        truth @ ("true" | "false") => Some(format!("write {truth} in lower case")),
        _ => Some(format!("a word needs quotes: write \"{}\"", excerpt(word))),
    })?
}

/// The parser's message on one short line, without the names of Rust's types.
fn in_plain_words(message: &str) -> String {
    let message: String = message.trim().chars().take(MAX_MESSAGE_CHARS).collect();
    let message = message.replace('\n', ": ");
    match message.split_once(", expected ") {
        Some((found, "usize" | "u32")) => {
            format!("{found}, expected a whole number from 0 up, without quotes")
        }
        Some((found, expected)) if expected.starts_with("struct ") => {
            format!("{found}, expected a table")
        }
        _ => message,
    }
}

/// Spells every key as the format does. `M` and `l` are the paper's names for two of the fields.
fn fold_case(table: DeTable) -> Result<DeTable, Refusal> {
    let mut folded = DeTable::new();
    for (key, mut value) in table {
        if let DeValue::Table(inner) = value.get_mut() {
            *inner = fold_case(std::mem::take(inner))?;
        }
        let name = match key.get_ref().as_ref() {
            "M" => "source_bits".into(),
            "l" | "L" => "tag_bits".into(),
            other => other.to_lowercase().replace('-', "_"),
        };
        if folded.insert(Spanned::new(key.span(), name.clone().into()), value).is_some() {
            return Err((Some(key.span().start), format!("`{name}` is given twice")));
        }
    }
    Ok(folded)
}

fn print(file: &impl Serialize) -> String {
    let body = toml::to_string_pretty(file).expect("tables of plain values are valid TOML");
    format!("{HEADING}\n{body}")
}

impl Design {
    /// The text of a file that stands alone and reproduces this design.
    pub fn to_toml(&self) -> String {
        let DesignSpec { scheme, core } = self.spec();
        print(&WordFile { format: Some(WORD_FORMAT), scheme, core })
    }
}

impl FrameDesign {
    /// The text of a file that stands alone and reproduces this design.
    pub fn to_toml(&self) -> String {
        let FrameDesignSpec { scheme, core } = self.spec();
        let is_link =
            scheme.key_source.is_some() || self.scheme().is_ethernet() || self.has_registers();
        let format = if is_link { LINK_FORMAT } else { FRAME_FORMAT };
        print(&FrameFile { format: Some(format), frames: scheme, core })
    }
}

impl AnyDesign {
    /// The text of a file that stands alone and reproduces this design.
    pub fn to_toml(&self) -> String {
        either!(self, it => it.to_toml())
    }
}

#[cfg(test)]
mod tests;
