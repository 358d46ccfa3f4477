use crate::error::{Error, excerpt};
use crate::{Frequency, Part, Pins, catalogue};

/// An FPGA with a clock and a UART on known pins.
#[derive(Clone, Debug)]
pub struct Board {
    pub(crate) name: String,
    pub(crate) title: String,
    pub(crate) note: Option<String>,
    part: Part,
    clock: Frequency,
    pins: Pins,
    /// Whether an LED lights when its pin is low.
    pub leds_active_low: bool,
    /// The program and arguments that load a bitstream, whose path follows them. Empty if unknown.
    pub programmer: Vec<String>,
}

impl Board {
    /// A user's own board, with active-high LEDs and no programmer. `pin_file` is the text of a
    /// PCF for an iCE40, or of an LPF for an ECP5.
    pub fn new(part: Part, clock: Frequency, pin_file: &str) -> Result<Self, Error> {
        Ok(Self {
            name: "custom".to_owned(),
            title: "Custom board".to_owned(),
            note: None,
            part,
            clock,
            pins: Pins::parse(pin_file, part.device().family, clock)?,
            leds_active_low: false,
            programmer: Vec::new(),
        })
    }

    /// This board with another clock and pin file. Its note spoke of the old ones, and goes.
    pub fn rewired(&self, clock: Frequency, pin_file: &str) -> Result<Self, Error> {
        let pins = Pins::parse(pin_file, self.part.device().family, clock)?;
        Ok(Self { clock, pins, note: None, ..self.clone() })
    }

    /// The built-in boards.
    pub fn all() -> &'static [Self] {
        &catalogue::BOARDS
    }

    /// A built-in board. Letter case does not matter, and `_` stands for `-`.
    pub fn named(name: &str) -> Result<&'static Self, Error> {
        let wanted = name.to_ascii_lowercase().replace('_', "-");
        let found = Self::all().iter().find(|board| board.name == wanted);
        found.ok_or_else(|| Error::Board(excerpt(name)))
    }

    /// Its name on the command line.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its maker's name for it.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// What must be done to the board before it works.
    pub fn note(&self) -> Option<&str> {
        self.note.as_deref()
    }

    /// The FPGA.
    pub fn part(&self) -> Part {
        self.part
    }

    /// The rate on the `clk` pin.
    pub fn clock(&self) -> Frequency {
        self.clock
    }

    /// Where the ports are.
    pub fn pins(&self) -> &Pins {
        &self.pins
    }
}
