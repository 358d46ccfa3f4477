//! Turns a finished iCE40 bitstream back into Verilog, and tries it through its UART pins.

use std::fs;
use std::path::Path;
use std::time::Duration;

use rmauth_constraints::{Board, Family, Part, Port};
use rmauth_fpga::{Tool, ToolError};
use rmauth_hdl::{AnyDesign, Bridge, Design, FrameIdentity, Identity};

use crate::packet::Decoder;
use crate::protocol::{Exchange, Reply, Request};
use crate::self_test::{self, Question};
use crate::virtual_board::{QUIET_BITS, power_on_cycles};
use crate::{Error, Result, sleepy_flops};

const SEED: u64 = 1;
/// Icarus is slow on a whole chip, so longer payloads are left to a board's self-test.
const LONGEST_PAYLOAD: usize = 64;
/// Above the cycles in which a frame board is silent, for payloads that short.
const FRAME_CYCLES: usize = 2048;
/// Above what an Ascon core takes to work out its hash key.
const CYCLES_PER_HASH_KEY_BYTE: usize = 3;

/// The tools that check a board's bitstreams.
pub struct BitstreamCheck {
    board: Board,
    bridge: Bridge,
    tools: [Tool; 5],
    time_limit: Option<Duration>,
}

impl BitstreamCheck {
    /// How many messages or frames it tries, under two keys.
    pub const MESSAGES: usize = 16;

    /// Finds the tools, so that a missing one is known before a long build.
    pub fn new(board: &Board, baud: u32) -> Result<Self> {
        if board.part().device().family != Family::Ice40 {
            return Err(Error::NotIce40);
        }
        let [a, b, c, d, e] =
            ["iceunpack", "icebox_vlog", "yosys", "iverilog", "vvp"].map(Tool::find);
        let bridge = Bridge::new(board.clock().hz(), baud);
        Ok(Self { board: board.clone(), bridge, tools: [a?, b?, c?, d?, e?], time_limit: None })
    }

    /// Stops a tool that has not finished in this time.
    #[must_use]
    pub fn within(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Scores the bitstream's replies against the golden model. The files stay in the folder
    /// `verify` beside it. `progress` is told each tool's name as it starts.
    pub fn run(&self, design: &Design, bitstream: &Path, progress: &dyn Fn(&str)) -> Result<()> {
        self.run_any(&AnyDesign::Word(design.clone()), bitstream, progress)
    }

    /// The same for a core of either kind.
    pub fn run_any(
        &self,
        design: &AnyDesign,
        bitstream: &Path,
        progress: &dyn Fn(&str),
    ) -> Result<()> {
        let (mut questions, identity, silent_cycles) = match design {
            AnyDesign::Word(design) => (
                self_test::words::questions(design, Self::MESSAGES, SEED)?,
                Identity::of(design).to_bytes(),
                design.latency() + design.cycles_per_tag(),
            ),
            AnyDesign::Frame(design) => {
                let board = FrameIdentity::of(design);
                let questions =
                    self_test::frames::questions(&board, Self::MESSAGES, LONGEST_PAYLOAD, SEED)?;
                let hash_key_bytes = design.scheme().inside_ascon().map_or(0, |it| it.key_bytes());
                (
                    questions,
                    board.to_bytes(),
                    FRAME_CYCLES + CYCLES_PER_HASH_KEY_BYTE * hash_key_bytes,
                )
            }
        };
        let exchange = Exchange::new(Request::identify(), Reply::ready(identity));
        questions.push(Question { subject: "its identity".into(), exchange });
        let requests = || questions.iter().map(|question| &question.exchange.request);
        let mut packets: Vec<_> =
            requests().zip(0..).map(|(it, n)| it.packet(n).to_vec()).collect();
        // The last message once more, with a bit of its sequence number flipped.
        let mut damaged = packets[packets.len() - 2].clone();
        damaged[2] ^= 1;
        packets.push(damaged);

        let reply_bytes = requests().map(Request::reply_bytes).fold(0, usize::max);
        let timing = self.timing(reply_bytes, silent_cycles)?;
        let heard = self.simulate(bitstream, &packets, &timing, progress)?;
        for ((question, number), bytes) in questions.iter().zip(0..).zip(&heard) {
            let mut decoder = Decoder::default();
            let body = bytes.iter().find_map(|&byte| decoder.push(byte));
            question.check(
                body.and_then(|it| question.exchange.request.reply_in(&it, number)).as_ref(),
            )?;
        }
        if !heard[questions.len()].is_empty() {
            return Err(Error::Mismatch("on a damaged request: it replied".into()));
        }
        Ok(())
    }

    /// The bytes that come back after each packet.
    fn simulate(
        &self,
        bitstream: &Path,
        packets: &[Vec<u8>],
        timing: &str,
        progress: &dyn Fn(&str),
    ) -> Result<Vec<Vec<u8>>> {
        let folder = bitstream.with_file_name("verify");
        let write = |name: &str, content: &[u8]| {
            fs::write(folder.join(name), content).map_err(Error::file(&folder.join(name)))
        };
        let run = |tool: &Tool, arguments: &str| {
            let name = tool.path().file_stem().unwrap_or_default().to_string_lossy();
            progress(&name);
            tool.run(
                arguments.split(',').map(str::trim),
                &folder,
                &format!("{name}.log"),
                self.time_limit,
            )
        };
        let [iceunpack, icebox_vlog, yosys, iverilog, vvp] = &self.tools;
        let words = |packet: &Vec<u8>| -> String {
            packet.iter().map(|byte| format!("{byte:02x} ")).chain(["100\n".into()]).collect()
        };

        fs::create_dir_all(&folder).map_err(Error::file(&folder))?;
        write("chip.bin", &fs::read(bitstream).map_err(Error::file(bitstream))?)?;
        write("pins.pcf", self.pins().as_bytes())?;
        write("bench.v", include_bytes!("bench.v"))?;
        write("requests.hex", packets.iter().map(words).collect::<String>().as_bytes())?;
        write("replies.txt", b"")?;
        run(iceunpack, "chip.bin, chip.asc")?;
        let package = icebox_package(self.board.part());
        let printed = run(icebox_vlog, &format!("-s, -d, {package}, -p, pins.pcf, chip.asc"))?;
        // Python's warnings may come before the Verilog.
        let chip = &printed[printed.find("module chip (").unwrap_or(0)..];
        write("chip.v", sleepy_flops::rewrite(chip).as_bytes())?;
        run(yosys, "-q, -p, write_file cells.v +/ice40/cells_sim.v")?;
        let options = "-DNO_ICE40_DEFAULT_ASSIGNMENTS, -s, bench, -o, bench.vvp";
        run(iverilog, &format!("{timing}{options}, bench.v, chip.v, cells.v"))?;
        run(vvp, "-n, bench.vvp")?;

        let replies = folder.join("replies.txt");
        let text = fs::read_to_string(&replies).map_err(Error::file(&replies))?;
        // A byte with an unknown bit is left out, which fails its packet's CRC.
        let bytes = |line: &str| -> Vec<u8> {
            line.split_whitespace().filter_map(|it| u8::from_str_radix(it, 16).ok()).collect()
        };
        if text.lines().count() < packets.len() {
            let (name, reason) = ("vvp".into(), "the simulation ended early".into());
            return Err(ToolError::Failed { name, reason, log: Some(replies) }.into());
        }
        Ok(text.lines().map(bytes).collect())
    }

    fn pins(&self) -> String {
        let line = |port| Some(format!("set_io {port} {}\n", self.board.pins().site(port)?));
        [Port::Clk, Port::UartRx, Port::UartTx].into_iter().filter_map(line).collect()
    }

    /// The bench's parameters, as arguments to iverilog.
    fn timing(&self, reply_bytes: usize, silent_cycles: usize) -> Result<String> {
        let clocks_per_bit = self.bridge.clocks_per_bit()?;
        let quiet = QUIET_BITS * clocks_per_bit;
        let parameters = [
            ("CLOCKS_PER_BIT", clocks_per_bit),
            ("POWER_ON_CYCLES", power_on_cycles(&self.bridge)),
            ("QUIET_CYCLES", quiet),
            ("MAX_REPLY_CYCLES", 2 * (quiet + silent_cycles + reply_bytes * 11 * clocks_per_bit)),
        ];
        Ok(parameters.map(|(name, value)| format!("-Pbench.{name}={value}, ")).concat())
    }
}

/// An HX4K is the 8K die, whose pin tables for that device have names of their own.
fn icebox_package(part: Part) -> String {
    let suffix = if part.device().name == "hx4k" { ":4k" } else { "" };
    format!("{}{suffix}", part.package())
}
