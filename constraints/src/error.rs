use crate::{Board, Device, Frequency, Port};

/// Why a board, a device or a pin file was refused.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Error {
    #[error(
        "there is no board `{0}`: use {names}, or give --device, --package, --clock and --pins",
        names = either(Board::all().iter().map(Board::name))
    )]
    Board(String),
    #[error(
        "there is no device `{0}`: use {names}",
        names = either(Device::all().iter().map(|device| device.name))
    )]
    Device(String),
    #[error(
        "the {} has no package `{package}`: use {}",
        device.name, either(device.packages.iter().copied())
    )]
    Package { device: &'static Device, package: String },
    #[error("the {} has no speed grade {grade}: {}", device.name, grades_of(device))]
    SpeedGrade { device: &'static Device, grade: u8 },
    #[error("`{0}` is not a clock rate from 1 kHz to 1 GHz: write it as 12MHz or 12.288MHz")]
    Frequency(String),

    #[error("line {line}: {problem}")]
    Line { line: usize, problem: String },
    #[error("{port} is unconstrained: add a line such as `{example}`")]
    Unconstrained { port: Port, example: String },
    #[error("the pin file runs clk at {stated}, but the board's clock is {given}")]
    Clock { stated: Frequency, given: Frequency },
}

fn grades_of(device: &Device) -> String {
    let grades: Vec<String> = device.speed_grades.iter().map(u8::to_string).collect();
    if grades.is_empty() {
        return "only an ECP5 has grades, so leave --speed out".into();
    }
    format!("use {}", either(grades.iter().map(String::as_str)))
}

fn either<'a>(names: impl Iterator<Item = &'a str>) -> String {
    let names: Vec<&str> = names.collect();
    match names.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} or {last}", rest.join(", ")),
        _ => names.concat(),
    }
}

/// A user's word, made short and printable for a message.
pub(crate) fn excerpt(word: &str) -> String {
    word.chars().take(60).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect()
}
