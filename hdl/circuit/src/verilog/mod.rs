//! Prints a circuit as Verilog-2005.
//!
//! rust-hdl's own emitter drops parentheses and puts all logic in `always @(*)`, so the text is
//! printed from its syntax tree instead.

mod expression;
mod module;
mod notes;

use self::module::comment;
use crate::ir::{CORE, Circuit};

/// Nothing here has a delay, and Verilator objects unless all modules have a timescale or none.
const OPENING: &str = "\
`ifndef VERILATOR
`timescale 1ns / 1ps
`endif
/* verilator lint_off TIMESCALEMOD */
`default_nettype none
";
const CLOSING: &str = "\n`default_nettype wire\n/* verilator lint_on TIMESCALEMOD */\n";

impl Circuit {
    /// Self-contained Verilog-2005 under the comment `header`. The top module is called `top`, a
    /// [core](crate::rtl::About::core) inside it `prefix`, and every other module `prefix__kind`.
    pub fn verilog(&self, top: &str, prefix: &str, header: &str) -> String {
        let mut names: Vec<String> = Vec::new();
        for (index, module) in self.modules.iter().enumerate() {
            let twins = self.modules[..index].iter().filter(|it| it.name == module.name).count();
            names.push(match twins {
                _ if index + 1 == self.modules.len() => top.into(),
                _ if module.name == CORE => prefix.into(),
                0 => format!("{prefix}__{}", module.name),
                _ => format!("{prefix}__{}_{twins}", module.name),
            });
        }
        let mut text = format!("{}\n{OPENING}", comment(header));
        let top_first = (0..names.len()).cycle().skip(names.len() - 1).take(names.len());
        for index in top_first {
            text += "\n";
            text += &module::print(self, &names, index);
        }
        text + CLOSING
    }
}
