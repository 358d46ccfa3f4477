//! The scheme in portable C, for the processor at the other end of the link.

use rmauth_golden::{Bits, Scheme, Selection, Structure};

/// `NAME.h` and `NAME.c`, each as a file name and its text. A design's name is valid in C too.
pub(crate) fn c_files(scheme: &Scheme, name: &str) -> Vec<(String, String)> {
    let code = scheme.code();
    let encoder = match code.structure() {
        Structure::ReedMuller { degree, .. } => {
            include_str!("c_source/reed_muller.c.in").replace("@degree@", &degree.to_string())
        }
        Structure::Matrix(rows) => include_str!("c_source/matrix.c.in")
            .replace("@length@", &rows[0].width().to_string())
            .replace("@columns@", &column_table(rows)),
    };
    let security = scheme.security();
    let fields = [
        ("@encoder@", encoder),
        ("@scheme@", scheme.to_string()),
        ("@impersonation@", security.impersonation.to_string()),
        ("@substitution@", security.substitution.to_string()),
        ("@position_bits@", code.position_bits().to_string()),
        ("@source_bits@", code.source_bits().to_string()),
        ("@tag_bits@", scheme.tag_bits().to_string()),
        ("@ascending@", u8::from(scheme.selection() == Selection::Subset).to_string()),
        ("@NAME@", name.to_ascii_uppercase()),
        ("@name@", name.to_owned()),
    ];
    let fill = |template: &str| {
        fields.iter().fold(template.to_owned(), |text, (field, value)| text.replace(field, value))
    };
    vec![
        (format!("{name}.h"), fill(include_str!("c_source/scheme.h.in"))),
        (format!("{name}.c"), fill(include_str!("c_source/scheme.c.in"))),
    ]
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
