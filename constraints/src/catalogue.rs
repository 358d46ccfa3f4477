//! The built-in boards: `boards.toml` and the files in `pins/`.

use std::sync::LazyLock;

use serde::Deserialize;

use crate::{Board, Frequency, Part};

macro_rules! pin_files {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("../pins/", $name)))),*] };
}

const PIN_FILES: &[(&str, &str)] = pin_files![
    "hx8k-breakout.pcf",
    "icebreaker.pcf",
    "icestick.pcf",
    "tinyfpga-bx.pcf",
    "ulx3s.lpf",
    "upduino-v3.pcf",
];

pub(crate) static BOARDS: LazyLock<Vec<Board>> = LazyLock::new(|| {
    let catalogue: Catalogue =
        toml::from_str(include_str!("../boards.toml")).expect("boards.toml is well formed");
    catalogue.board.into_iter().map(Entry::into_board).collect()
});

#[derive(Deserialize)]
struct Catalogue {
    board: Vec<Entry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    name: String,
    title: String,
    device: String,
    package: String,
    clock_hz: u32,
    pins: String,
    leds_active_low: bool,
    programmer: Vec<String>,
    note: Option<String>,
}

impl Entry {
    fn into_board(self) -> Board {
        let part = Part::new(&self.device, Some(&self.package)).expect("the part is known");
        let clock = Frequency::from_hz(self.clock_hz.into()).expect("the clock is in range");
        let pin_file = PIN_FILES.iter().find(|(name, _)| *name == self.pins);
        let (_, pins) = pin_file.expect("the pin file is listed in PIN_FILES");
        let mut board = Board::new(part, clock, pins).expect("the pin file is valid");
        (board.name, board.title, board.note) = (self.name, self.title, self.note);
        (board.leds_active_low, board.programmer) = (self.leds_active_low, self.programmer);
        board
    }
}
