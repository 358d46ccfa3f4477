use std::path::{Path, PathBuf};

use clap::ArgGroup;
use rmauth_constraints::{Board, Frequency, Part};
use rmauth_fpga::Target;
use rmauth_golden::read_text;
use rmauth_hdl::Bridge;

use crate::args::SpeedArgs;
use crate::failure::{Failure, Result};
use crate::output;

const MAX_PIN_FILE_BYTES: u64 = 1 << 20;

#[derive(clap::Args)]
#[command(next_help_heading = "Target")]
#[command(group(ArgGroup::new("fpga").args(["board", "device"]).required(true)))]
#[command(group(ArgGroup::new("wiring").args(["board", "pins"]).multiple(true)))]
pub(super) struct TargetArgs {
    /// Make a bitstream for a board that `rmauth boards` lists
    #[arg(long, value_name = "NAME", conflicts_with = "speed")]
    board: Option<String>,
    /// Measure the bare core on hx1k, hx8k, up5k, lp8k or another device of `rmauth boards`; with
    /// --pins, your own board's FPGA
    #[arg(long, value_name = "NAME")]
    device: Option<String>,
    /// The device's package, such as sg48
    #[arg(long, value_name = "NAME", conflicts_with = "board")]
    package: Option<String>,
    #[command(flatten)]
    speed: SpeedArgs,
    /// A PCF (iCE40) or LPF (ECP5) file that places clk, uart_rx and uart_tx, and perhaps
    /// led_ready, led_error and flash_cs
    #[arg(long, value_name = "FILE")]
    pins: Option<PathBuf>,
    /// The rate on the clk pin, such as 12MHz
    #[arg(long, value_name = "RATE", requires = "pins")]
    clock: Option<Frequency>,
    /// The LEDs of --pins light when driven low
    #[arg(long, requires = "pins")]
    active_low_leds: bool,
    /// The UART's bits a second
    #[arg(long, requires = "wiring", default_value_t = Bridge::DEFAULT_BAUD)]
    baud: u32,
    /// The command that loads a bitstream, whose path is added to it
    #[arg(long, value_name = "COMMAND", requires = "wiring")]
    programmer: Option<String>,
}

impl TargetArgs {
    pub(super) fn build(&self) -> Result<Target> {
        let known = self.board.as_deref().map(Board::named).transpose()?;
        let mut board = match (known, &self.pins) {
            (None, None) => return Ok(Target::Device(self.part()?)),
            (Some(known), None) => known.clone(),
            (None, Some(pins)) => {
                let (Some(clock), Some(_)) = (self.clock, &self.package) else {
                    let needs = "your own board needs --device, --package, --clock and --pins";
                    return Err(Failure::input(needs));
                };
                let part = self.part()?;
                read_board(pins, |text| Board::new(part, clock, text))?
            }
            (Some(known), Some(pins)) => {
                read_board(pins, |text| known.rewired(self.clock.unwrap_or(known.clock()), text))?
            }
        };
        board.leds_active_low |= self.active_low_leds;
        if let Some(command) = &self.programmer {
            board.programmer = shlex::split(command)
                .ok_or_else(|| Failure::input("--programmer has a quote that is never closed"))?;
        }
        Ok(Target::Board { board, baud: self.baud })
    }

    fn part(&self) -> Result<Part> {
        let device = self.device.as_deref().unwrap_or_default();
        self.speed.apply(Part::new(device, self.package.as_deref())?)
    }
}

fn read_board(
    path: &Path,
    parse: impl Fn(&str) -> Result<Board, rmauth_constraints::Error>,
) -> Result<Board> {
    let (text, file) = (read_text(path, MAX_PIN_FILE_BYTES)?, path.display());
    let board = parse(&text).map_err(|error| Failure::input(format_args!("{file}: {error}")))?;
    let pins = board.pins();
    let notes = [("the design has no port", pins.unused()), ("skipped", pins.skipped())];
    for (note, items) in notes.into_iter().filter(|(_, items)| !items.is_empty()) {
        let (shown, rest) = items.split_at(items.len().min(5));
        let more =
            if rest.is_empty() { String::new() } else { format!(" and {} more", rest.len()) };
        output::warn(format_args!("{file}: {note} {}{more}", shown.join(", ")));
    }
    Ok(board)
}
