//! LPF, the ECP5's format, as nextpnr and Diamond spell it.

use std::fmt;

use super::statement::{Statement, Syntax, statements};
use super::{Pins, Port, Settings};
use crate::{Error, Frequency};

pub(super) const SYNTAX: Syntax = Syntax {
    name: "an LPF file, which an ECP5 needs",
    verbs: &[
        "locate",
        "iobuf",
        "frequency",
        "sysconfig",
        "bank",
        "block",
        "commercial",
        "industrial",
        "rvl_alias",
        "use",
        "usercode",
        "voltage",
    ],
    spans_lines: true,
};

/// Fills `pins`, and returns the rate that the file gives `clk`.
pub(super) fn read(text: &str, pins: &mut Pins) -> Result<Option<Frequency>, Error> {
    let is = str::eq_ignore_ascii_case;
    let (mut clock, mut defaults) = (None, Settings::new());
    for at in statements(text, &SYNTAX)? {
        match (at.verb.as_str(), &at.words[..]) {
            ("locate", [comp, name, keyword, site]) if is(comp, "comp") && is(keyword, "site") => {
                pins.locate(&at, name, site)?;
            }
            ("locate", _) => return Err(at.error("expected `LOCATE COMP \"PORT\" SITE \"PIN\";`")),
            ("iobuf", [all, rest @ ..]) if is(all, "allports") => {
                defaults.extend(settings(&at, rest)?);
            }
            ("iobuf", [keyword, name, rest @ ..]) if is(keyword, "port") => {
                if let Some(port) = Port::named(name) {
                    pins.buffers.entry(port).or_default().extend(settings(&at, rest)?);
                }
            }
            ("iobuf", _) => return Err(at.error("expected `IOBUF PORT \"PORT\" NAME=VALUE;`")),
            ("sysconfig", rest) => pins.system.extend(settings(&at, rest)?),
            ("frequency", [_, net, rate @ ..]) if Port::named(net) == Some(Port::Clk) => {
                clock = Some(at.frequency(&rate[..rate.len().min(2)].join(" "))?);
            }
            // nextpnr ignores the rest too.
            _ => {}
        }
    }
    for port in pins.sites.keys() {
        let own = pins.buffers.remove(port).unwrap_or_default();
        pins.buffers.insert(*port, defaults.clone().into_iter().chain(own).collect());
    }
    Ok(clock)
}

fn settings(at: &Statement, words: &[&str]) -> Result<Settings, Error> {
    let (pairs, []) = words.as_chunks() else {
        return Err(at.error("expected settings of the form NAME=VALUE"));
    };
    let plain = |word| Ok(at.plain(word, "a setting")?.to_ascii_uppercase());
    pairs.iter().map(|[name, value]| Ok((plain(name)?, plain(value)?))).collect()
}

pub(super) fn location(port: Port, site: &str) -> String {
    format!("LOCATE COMP \"{port}\" SITE \"{site}\";")
}

pub(super) fn write(pins: &Pins, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let spell = |settings: &Settings| -> String {
        settings.iter().map(|(name, value)| format!(" {name}={value}")).collect()
    };
    if !pins.system.is_empty() {
        writeln!(f, "SYSCONFIG{};", spell(&pins.system))?;
    }
    for (port, site) in &pins.sites {
        writeln!(f, "{}", location(*port, site))?;
        if let Some(settings) = pins.buffers.get(port).filter(|settings| !settings.is_empty()) {
            writeln!(f, "IOBUF PORT \"{port}\"{};", spell(settings))?;
        }
    }
    Ok(())
}
