//! PCF, the iCE40's format, as nextpnr and iCEcube2 spell it.

use std::fmt;

use super::statement::{Statement, Syntax, statements};
use super::{Pins, Port, Settings};
use crate::error::excerpt;
use crate::{Error, Frequency};

const SYNTAX: Syntax = Syntax {
    name: "a PCF file, which an iCE40 needs",
    verbs: &["set_io", "set_frequency"],
    needless: &["set_location"],
    foreign: "locate",
    spans_lines: false,
};

/// Fills `pins`, and returns the rate that the file gives `clk`.
pub(super) fn read(text: &str, pins: &mut Pins) -> Result<Option<Frequency>, Error> {
    let mut clock = None;
    for statement in statements(text, &SYNTAX, &mut pins.skipped)? {
        match (statement.verb.as_str(), &statement.words[..]) {
            ("set_io", _) => set_io(&statement, pins)?,
            ("set_frequency", [net, rate @ ..]) if Port::named(net) == Some(Port::Clk) => {
                clock = Some(statement.frequency(&rate.join(" "))?);
            }
            // The rest concerns the nets and cells of another design.
            _ => {}
        }
    }
    Ok(clock)
}

fn set_io(statement: &Statement, pins: &mut Pins) -> Result<(), Error> {
    let (mut operands, mut options) = (Vec::new(), Vec::new());
    let mut words = statement.words.iter().copied();
    while let Some(word) = words.next() {
        match word.to_ascii_lowercase().as_str() {
            "-nowarn" | "--warn-no-port" => {}
            option if option.starts_with('-') => {
                options.push((option.to_owned(), words.next().unwrap_or_default()));
            }
            _ => operands.push(word),
        }
    }
    let is_ours = statement.words.iter().any(|word| Port::named(word).is_some());
    let (name, site) = match operands[..] {
        [name, site] => (name, site),
        [name, ..] if !is_ours => (name, ""),
        _ => return Err(statement.error("expected `set_io PORT PIN`")),
    };
    pins.locate(statement, name, site)?;
    let Some(port) = Port::named(name) else { return Ok(()) };
    for (option, value) in options {
        let value = match (option.as_str(), value.to_ascii_uppercase().as_str()) {
            ("-pullup", "YES" | "1") => "yes".to_owned(),
            ("-pullup", "NO" | "0") => "no".to_owned(),
            ("-pullup_resistor", ohms @ ("3P3K" | "6P8K" | "10K" | "100K")) => ohms.to_owned(),
            ("-io_std", "SB_LVCMOS") => continue,
            _ => {
                return Err(statement.error(format!(
                    "`{}` is not supported: use -pullup yes|no or -pullup_resistor \
                     3P3K|6P8K|10K|100K",
                    excerpt(&format!("{option} {value}"))
                )));
            }
        };
        pins.buffers.entry(port).or_default().insert(option, value);
    }
    Ok(())
}

pub(super) fn location(port: Port, site: &str, options: &Settings) -> String {
    let options = options.iter().map(|(option, value)| format!("{option} {value} "));
    format!("set_io {}{port} {site}", options.collect::<String>())
}

pub(super) fn write(pins: &Pins, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let none = Settings::new();
    pins.sites.iter().try_for_each(|(port, site)| {
        writeln!(f, "{}", location(*port, site, pins.buffers.get(port).unwrap_or(&none)))
    })
}
