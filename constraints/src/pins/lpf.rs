//! LPF, the ECP5's format, as nextpnr and Diamond spell it.

use std::fmt;

use super::statement::{Statement, Syntax, statements};
use super::{Pins, Port, Settings};
use crate::{Error, Frequency};

const SYNTAX: Syntax = Syntax {
    name: "an LPF file, which an ECP5 needs",
    verbs: &["locate", "iobuf", "frequency", "sysconfig", "define"],
    needless: &[
        "bank",
        "block",
        "commercial",
        "industrial",
        "maxdelay",
        "multicycle",
        "period",
        "prohibit",
        "rvl_alias",
        "use",
        "usercode",
        "voltage",
    ],
    foreign: "set_io",
    spans_lines: true,
};

/// The settings whose wrong values make the tools crash, and their right ones.
const CHOICES: [(&str, &str); 5] = [
    (
        "IO_TYPE",
        "LVCMOS33 LVCMOS25 LVCMOS18 LVCMOS15 LVCMOS12 LVTTL33 HSUL12 SSTL18_I SSTL18_II SSTL15_I \
         SSTL15_II SSTL135_I SSTL135_II LVDS LVDS25E BLVDS25 BLVDS25E MLVDS25 MLVDS25E LVPECL33 \
         LVPECL33E SLVS SUBLVDS HSUL12D SSTL18D_I SSTL18D_II SSTL15D_I SSTL15D_II SSTL135D_I \
         SSTL135D_II LVTTL33D LVCMOS33D LVCMOS25D LVCMOS18D LVCMOS15D LVCMOS12D",
    ),
    ("PULLMODE", "UP DOWN NONE"),
    ("SLEWRATE", "FAST SLOW"),
    ("HYSTERESIS", "ON OFF NA"),
    ("OPENDRAIN", "ON OFF"),
];

/// Fills `pins`, and returns the rate that the file gives `clk`.
pub(super) fn read(text: &str, pins: &mut Pins) -> Result<Option<Frequency>, Error> {
    let is = str::eq_ignore_ascii_case;
    let (mut clock, mut defaults) = (None, Settings::new());
    let mut groups = Vec::new();
    for at in statements(text, &SYNTAX, &mut pins.skipped)? {
        match (at.verb.as_str(), &at.words[..]) {
            ("locate", [comp, name, keyword, site]) if is(comp, "comp") && is(keyword, "site") => {
                pins.locate(&at, name, site)?;
            }
            ("locate", [kind, name, ..]) if Port::named(kind).or(Port::named(name)).is_none() => {}
            ("locate", _) => return Err(at.error("expected `LOCATE COMP \"PORT\" SITE \"PIN\";`")),
            ("iobuf", [all, rest @ ..]) if is(all, "allports") => {
                defaults.extend(settings(&at, rest)?);
            }
            ("iobuf", [keyword, name, rest @ ..]) if is(keyword, "port") => {
                for port in Port::matching(name) {
                    pins.buffers.entry(port).or_default().extend(settings(&at, rest)?);
                }
            }
            ("define", [_, _, group, members @ ..]) => {
                groups.extend(
                    members.iter().flat_map(|it| Port::matching(it)).map(|it| (*group, it)),
                );
            }
            ("iobuf", [keyword, name, rest @ ..]) if is(keyword, "group") => {
                for (_, port) in groups.iter().filter(|(group, _)| is(group, name)) {
                    pins.buffers.entry(*port).or_default().extend(settings(&at, rest)?);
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
    let plain = |word: &str| at.plain(word, "a setting").map(str::to_ascii_uppercase);
    let setting = |[name, value]: &[&str; 2]| -> Result<(String, String), Error> {
        let (name, value) = (plain(name)?, plain(value)?);
        match CHOICES.iter().find(|(known, _)| *known == name) {
            Some((_, choices)) if !choices.split(' ').any(|it| it == value) => {
                let some: Vec<_> = choices.split(' ').take(5).collect();
                Err(at.error(format!("{name} cannot be {value}: try {}", some.join(", "))))
            }
            _ => Ok((name, value)),
        }
    };
    pairs.iter().map(setting).collect()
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
