//! Prints a circuit as Verilog-2005.
//!
//! rust-hdl's own emitter drops parentheses and puts all logic in `always @(*)`, so the text is
//! printed from its syntax tree instead.

mod expression;
mod header;
mod module;

pub(crate) use header::header;

use crate::ir::Circuit;

/// Names the top module `top`, and every other one `prefix__kind` unless its kind is `prefix`.
pub(crate) fn print(circuit: &Circuit, top: &str, prefix: &str, header: &str) -> String {
    let mut names: Vec<String> = Vec::new();
    for (index, module) in circuit.modules.iter().enumerate() {
        let twins = circuit.modules[..index].iter().filter(|it| it.name == module.name).count();
        names.push(match twins {
            _ if index + 1 == circuit.modules.len() => top.into(),
            _ if module.name == crate::blocks::CORE => prefix.into(),
            0 => format!("{prefix}__{}", module.name),
            _ => format!("{prefix}__{}_{twins}", module.name),
        });
    }
    let mut text = format!("{}\n`default_nettype none\n", comment(header));
    let top_first = (0..names.len()).cycle().skip(names.len() - 1).take(names.len());
    for index in top_first {
        text += "\n";
        text += &module::print(circuit, &names, index);
    }
    text + "\n`default_nettype wire\n"
}

fn comment(text: &str) -> String {
    text.lines().map(|line| format!("// {line}").trim_end().to_owned() + "\n").collect()
}
