//! What the C needs to know, which is the scheme alone. The other templates read it too.

use minijinja::{Value, context};
use rmauth_golden::{Bits, Scheme, Selection, Structure};

pub(super) fn facts(scheme: &Scheme) -> Value {
    let (code, security) = (scheme.code(), scheme.security());
    let (degree, columns) = match code.structure() {
        Structure::ReedMuller { degree, .. } => (Some(degree), None),
        Structure::Matrix(rows) => (None, Some(column_table(rows))),
    };
    context! {
        degree,
        columns,
        scheme => scheme.to_string(),
        length => code.length(),
        position_bits => code.position_bits(),
        source_bits => code.source_bits(),
        tag_bits => scheme.tag_bits(),
        is_subset => scheme.selection() == Selection::Subset,
        impersonation => security.impersonation.to_string(),
        substitution => security.substitution.to_string(),
        has_stated_weights => code.spec().min_weight.is_some(),
        method => security.substitution.method(),
    }
}

/// The initialiser of the generator's columns, each laid out like a source.
fn column_table(rows: &[Bits]) -> String {
    let line = |i: usize| {
        let column = Bits::from_fn(rows.len(), |row| rows[rows.len() - 1 - row].bit(i));
        format!("    {{{}}},", byte_list(&column))
    };
    (0..rows[0].width()).rev().map(line).collect::<Vec<_>>().join("\n")
}

/// A value's bytes in C, most significant first.
fn byte_list(value: &Bits) -> String {
    let byte = |i: usize| format!("{:#04x}", value.words()[i / 8].to_le_bytes()[i % 8]);
    (0..value.width().div_ceil(8)).rev().map(byte).collect::<Vec<_>>().join(", ")
}

#[cfg(test)]
mod tests;
