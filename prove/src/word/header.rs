//! The Verilog that fits the fixed checks to one design: its sizes, and its generator matrix.

use rmauth_golden::{Code, Selection, Structure};
use rmauth_hdl::{Architecture, Design, KeyFormat, Role};

use super::patience;
use crate::plan::defines;

pub(super) fn header(design: &Design) -> String {
    let (code, tag_bits) = (design.scheme().code(), design.scheme().tag_bits());
    let length = code.length().unwrap_or(0);
    let verifier = design.role() == Role::Verifier;
    let mask_key = design.key_format() == KeyFormat::Mask;
    // Such a core keeps the generator's columns in place of the positions.
    let column_key = design.architecture() == Architecture::Direct
        && matches!(code.structure(), Structure::Matrix(_));
    let either = |condition, yes, no| if condition { yes } else { no };
    let sizes = [
        ("SOURCE_BITS", code.source_bits()),
        ("TAG_BITS", tag_bits),
        ("POSITION_BITS", code.position_bits()),
        ("LENGTH", length),
        ("BEAT_BITS", either(mask_key, 1, code.position_bits())),
        ("ENTRY_BITS", either(column_key, code.source_bits(), code.position_bits())),
        ("RESULT_BITS", either(verifier, 1, tag_bits)),
        ("WORD_BITS", either(design.has_codeword(), length, 1)),
        ("BEATS", design.cycles_per_tag()),
        // Room for several times the results that a core can hold.
        ("OWED_BITS", design.latency().max(1).ilog2() as usize + 3),
        ("PATIENCE", patience(design)),
    ];
    let options = [
        ("VERIFIER", verifier),
        ("FOLDED", design.cycles_per_tag() > 1),
        ("CODEWORD", design.has_codeword()),
        ("MASK_KEY", mask_key),
        ("COLUMN_KEY", column_key),
        ("ASCENDING", design.scheme().selection() == Selection::Subset && !mask_key),
        ("GAPS", length > 0 && !length.is_power_of_two()),
    ];
    let encoder = if design.has_codeword() { encoder(code, length) } else { String::new() };
    format!("// {}\n{}\n{}{encoder}", design.flags(), defines(&sizes, &options), generator(code))
}

/// A module that gives the column at a position. Its bit i multiplies bit i of the source.
fn generator(code: &Code) -> String {
    let bits: Vec<String> = match code.structure() {
        Structure::ReedMuller { m, .. } => {
            // A row is a product of variables, and x_i is 0 where bit i of the position is set.
            // So the column at that one bit is 0 in exactly the rows that hold x_i.
            let columns: Vec<_> = (0..m).rev().map(|i| column(code, |bit| bit == i)).collect();
            let product = |row: usize| {
                let variables = binary(columns.iter().map(|column| !column[row]));
                format!("(position & {variables}) == 0")
            };
            (0..code.source_bits()).map(product).collect()
        }
        Structure::Matrix(rows) => {
            let entries = |row: &rmauth_golden::Bits| binary((0..row.width()).map(|i| row.bit(i)));
            rows.iter().rev().map(|row| format!("{} >> position", entries(row))).collect()
        }
    };
    let lines = bits.iter().enumerate().map(|(i, bit)| format!("  assign column[{i}] = {bit};\n"));
    format!(
        "module generator (input [`POSITION_BITS-1:0] position, \
         output [`SOURCE_BITS-1:0] column);\n{}endmodule\n",
        lines.collect::<String>()
    )
}

/// A module that gives the whole codeword, with position 0 at the top.
fn encoder(code: &Code, length: usize) -> String {
    let line = |position: usize| {
        let column = binary(column(code, |bit| position >> bit & 1 == 1).into_iter().rev());
        format!("  assign word[{}] = ^(source & {column});\n", length - 1 - position)
    };
    format!(
        "module encoder (input [`SOURCE_BITS-1:0] source, output [`WORD_BITS-1:0] word);\n\
         {}endmodule\n",
        (0..length).map(line).collect::<String>()
    )
}

fn column(code: &Code, position_bit: impl Fn(usize) -> bool) -> Vec<bool> {
    let position: Vec<bool> = (0..code.position_bits()).map(position_bit).collect();
    let mut column = vec![false; code.source_bits()];
    code.column(&position, true, &mut column);
    column
}

/// A Verilog constant, from its top bit down. yosys cannot read a very long literal.
fn binary(bits: impl Iterator<Item = bool>) -> String {
    let digits: Vec<char> = bits.map(|bit| if bit { '1' } else { '0' }).collect();
    let literal = |part: &[char]| format!("{}'b{}", part.len(), String::from_iter(part));
    format!("{{{}}}", digits.chunks(1024).map(literal).collect::<Vec<_>>().join(", "))
}
