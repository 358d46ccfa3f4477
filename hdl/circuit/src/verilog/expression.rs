//! Prints expressions, with parentheses wherever two operators meet.

use crate::Word;
use crate::ir::{Expr, Module, Op};

const LINE: usize = 80;
/// Icarus cannot read very long literals.
const LITERAL_BITS: usize = 256;

pub(super) struct Printer<'a> {
    pub(super) module: &'a Module,
}

impl Printer<'_> {
    pub(super) fn print(&self, expression: &Expr) -> String {
        let infix = |operands: &[Expr], symbol: &str| {
            let operands: Vec<_> = operands.iter().map(|operand| self.operand(operand)).collect();
            operands.join(&format!(" {symbol} "))
        };
        match expression {
            Expr::Const(word) => literal(word),
            Expr::Ref { signal, offset, width } => {
                let signal = &self.module.signals[*signal];
                match *width {
                    _ if *width == signal.width => signal.name.clone(),
                    1 => format!("{}[{offset}]", signal.name),
                    _ => format!("{}[{}:{offset}]", signal.name, offset + width - 1),
                }
            }
            Expr::Concat(parts) => braces(parts.iter().rev().map(|it| self.print(it)).collect()),
            Expr::Not(inner) => match &**inner {
                Expr::Equal(operands) => infix(&operands[..], "!="),
                Expr::Less(operands) => infix(&operands[..], ">="),
                _ => {
                    format!("{}{}", if inner.width() == 1 { '!' } else { '~' }, self.operand(inner))
                }
            },
            Expr::Bitwise(op, operands) => infix(operands, symbol(*op)),
            Expr::Reduce(op, inner) if matches!(**inner, Expr::Not(_)) => {
                format!("{}({})", symbol(*op), self.print(inner))
            }
            Expr::Reduce(op, inner) => format!("{}{}", symbol(*op), self.operand(inner)),
            Expr::Add(operands) => infix(&operands[..], "+"),
            Expr::Equal(operands) => infix(&operands[..], "=="),
            Expr::Less(operands) => infix(&operands[..], "<"),
            Expr::Mux(it) => format!("{} ? {}", self.operand(&it[0]), infix(&it[1..], ":")),
            Expr::Lookup(table, index) => {
                let name = self.module.table_name(table).unwrap_or_default();
                format!("{name}[{}]", self.print(index))
            }
        }
    }

    fn operand(&self, expression: &Expr) -> String {
        let is_primary = match expression {
            Expr::Const(_) | Expr::Ref { .. } | Expr::Concat(_) | Expr::Lookup(..) => true,
            Expr::Not(inner) => !matches!(**inner, Expr::Equal(_) | Expr::Less(_)),
            _ => false,
        };
        let text = self.print(expression);
        if is_primary { text } else { format!("({text})") }
    }
}

fn symbol(op: Op) -> &'static str {
    match op {
        Op::And => "&",
        Op::Or => "|",
        Op::Xor => "^",
    }
}

pub(super) fn literal(word: &Word) -> String {
    match word.bits() {
        1 => format!("1'b{}", word.value()),
        width if word.value().bits() <= 12 => format!("{width}'d{}", word.value()),
        width if width <= LITERAL_BITS => format!("{width}'h{:x}", word.value()),
        width => {
            let chunk = |low: usize| literal(&word.slice(low, LITERAL_BITS.min(width - low)));
            braces((0..width).step_by(LITERAL_BITS).rev().map(chunk).collect())
        }
    }
}

/// A concatenation, wrapped when it is long.
pub(super) fn braces(parts: Vec<String>) -> String {
    if parts.iter().map(|part| part.len() + 2).sum::<usize>() <= LINE - 20 {
        return format!("{{{}}}", parts.join(", "));
    }
    let mut lines: Vec<String> = Vec::new();
    for part in parts {
        match lines.last_mut() {
            Some(line) if line.len() + part.len() <= LINE => *line += &format!(", {part}"),
            _ => lines.push(part),
        }
    }
    format!("{{\n{}\n}}", indent(&lines.join(",\n")))
}

pub(super) fn indent(text: &str) -> String {
    let line = |line: &str| if line.is_empty() { String::new() } else { format!("  {line}") };
    text.lines().map(line).collect::<Vec<_>>().join("\n")
}
