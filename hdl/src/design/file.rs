//! The saved form of a design.

use std::path::Path;

use rmauth_golden::{SchemeSpec, read_text};
use serde::{Deserialize, Serialize};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::{CoreSpec, Design, DesignSpec};
use crate::error::{Error, Result};

const FORMAT: u32 = 1;
/// Room for the largest generator matrix.
const MAX_BYTES: u64 = 1 << 29;
/// The parser quotes what it refuses, at any length.
const MAX_MESSAGE_CHARS: usize = 240;
const HEADING: &str = "# An rmauth design. Give this file to --config to make the same core again.";

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    format: Option<u32>,
    #[serde(default)]
    scheme: SchemeSpec,
    #[serde(default)]
    core: CoreSpec,
}

impl DesignSpec {
    /// Reads a file as [`Design::to_toml`] writes it. An unknown field is an error.
    pub fn read(path: &Path) -> Result<Self> {
        let text = read_text(path, MAX_BYTES)?;
        parse(&text).map_err(|(offset, cause)| {
            let before = offset.and_then(|offset| text.get(..offset));
            let line = before.map(|it| format!(": line {}", it.matches('\n').count() + 1));
            Error::File { place: format!("{}{}", path.display(), line.unwrap_or_default()), cause }
        })
    }
}

/// A failure is its offset in the text and its cause.
fn parse(text: &str) -> Result<DesignSpec, (Option<usize>, String)> {
    let describe = |error: toml::de::Error| {
        (error.span().map(|span| span.start), in_plain_words(error.message()))
    };
    let document = DeTable::parse(text).map_err(describe)?;
    if document.get_ref().is_empty() {
        return Err((None, "it holds no design".into()));
    }
    // A newer file is told apart before its new fields are refused.
    if let Some(format) = document.get_ref().get("format")
        && format.get_ref().as_integer().is_some_and(|it| it.as_str() != FORMAT.to_string())
    {
        let cause = format!("this rmauth reads design format {FORMAT} only: use a newer one");
        return Err((Some(format.span().start), cause));
    }
    let document = Spanned::new(document.span(), fold_case(document.into_inner())?);
    let File { scheme, core, .. } =
        File::deserialize(toml::de::Deserializer::from(document)).map_err(describe)?;
    Ok(DesignSpec { scheme, core })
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
fn fold_case(table: DeTable) -> Result<DeTable, (Option<usize>, String)> {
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

impl Design {
    /// The text of a file that stands alone and reproduces this design.
    pub fn to_toml(&self) -> String {
        let DesignSpec { scheme, core } = self.spec();
        let file = File { format: Some(FORMAT), scheme, core };
        let body = toml::to_string_pretty(&file).expect("tables of plain values are valid TOML");
        format!("{HEADING}\n{body}")
    }
}

#[cfg(test)]
mod tests;
