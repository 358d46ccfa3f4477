//! The Verilog that fits the fixed checks to one design: its sizes, and its generator matrix.

use rmauth_golden::{Code, Structure};
use rmauth_hdl::{Architecture, Role};

use crate::shape::{CONTROL_SLACK, Shape};

/// Results that an outlet may hold.
const OUTLET_SLOTS: usize = 4;

impl Shape<'_> {
    pub(crate) fn header(&self) -> String {
        let Self { design, latency } = *self;
        let (code, tag_bits) = (design.scheme().code(), design.scheme().tag_bits());
        let length = code.length().unwrap_or(0);
        let verifier = design.role() == Role::Verifier;
        let pipeline = design.architecture() == Architecture::Pipeline;
        let either = |condition, yes, no| if condition { yes } else { no };
        let sizes = [
            ("SOURCE_BITS", code.source_bits()),
            ("TAG_BITS", tag_bits),
            ("POSITION_BITS", code.position_bits()),
            ("LENGTH", length),
            ("BEAT_BITS", either(self.mask_key(), 1, code.position_bits())),
            ("ENTRY_BITS", self.entry_bits()),
            ("RESULT_BITS", either(verifier, 1, tag_bits)),
            ("RESULT_LANES", either(verifier, 1, design.lanes())),
            ("WORD_BITS", either(design.has_codeword(), length, 1)),
            ("LANES", design.lanes()),
            ("BEATS", design.cycles_per_tag()),
            ("STAGES", latency),
            ("OUTLET_SLOTS", OUTLET_SLOTS),
            ("PATIENCE", self.passage() + CONTROL_SLACK),
        ];
        let options = [
            ("VERIFIER", verifier),
            ("PIPELINE", pipeline),
            ("FOLDED", self.folded()),
            ("CODEWORD", design.has_codeword()),
            ("MASK_KEY", self.mask_key()),
            ("COLUMN_KEY", self.column_key()),
            ("ASCENDING", self.ascending_key()),
            ("GAPS", length > 0 && !length.is_power_of_two()),
        ];
        let sizes = sizes.map(|(name, size)| format!("`define {name} {size}\n")).concat();
        let options = options.iter().filter(|(_, chosen)| *chosen);
        let options: String = options.map(|(name, _)| format!("`define {name}\n")).collect();
        format!("// {}\n{sizes}{options}\n{}", design.flags(), generator(code))
    }
}

/// A module that gives the column at a position. Its bit i multiplies bit i of the source.
fn generator(code: &Code) -> String {
    let bits: Vec<String> = match code.structure() {
        Structure::ReedMuller { m, .. } => {
            // A row is a product of variables, and x_i is 0 where bit i of the position is set.
            // So the column at that one bit is 0 in exactly the rows that hold x_i.
            let columns: Vec<_> = (0..m).rev().map(|i| column_at_one_bit(code, i)).collect();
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

fn column_at_one_bit(code: &Code, set: usize) -> Vec<bool> {
    let position: Vec<bool> = (0..code.position_bits()).map(|bit| bit == set).collect();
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
