use std::fmt;
use std::path::Path;

use rmauth_fpga::{BuildError, BuildReport, Programmer, Target};
use rmauth_hdl::AnyDesign;
use rmauth_link::BitstreamCheck;
use serde::{Serialize, Serializer};

use crate::failure::Result;
use crate::progress::Progress;
use crate::security::Statement;
use crate::table::Facts;

#[derive(Serialize)]
pub(in crate::commands) struct Report {
    #[serde(skip)]
    design: AnyDesign,
    #[serde(skip)]
    target: Target,
    board: Option<String>,
    device: &'static str,
    package: &'static str,
    speed_grade: Option<u8>,
    #[serde(flatten)]
    pub(in crate::commands) figures: BuildReport,
    timing_met: bool,
    /// The bare core's rate. On a board the UART sets the pace.
    tags_per_second: Option<f64>,
    /// The rate of a bare frame core's bus. Each frame's number, tag and gap take some of it.
    #[serde(skip_serializing_if = "Option::is_none")]
    bus_bits_per_second: Option<f64>,
    #[serde(flatten)]
    security: Statement,
    folder: String,
    bitstream: Option<String>,
    /// `None` unless the check ran to its end.
    verified: Option<bool>,
    #[serde(serialize_with = "as_command")]
    program_command: Option<Programmer>,
    programmed: bool,
}

impl Report {
    pub(super) fn new(
        design: &AnyDesign,
        target: &Target,
        folder: &Path,
        security: Statement,
        figures: BuildReport,
        timing_met: bool,
    ) -> Self {
        let (board, bitstream) = (target.board(), figures.bitstream.as_deref());
        let rate =
            |each_clock: f64| board.is_none().then(|| (figures.mhz * 1e6 * each_clock).round());
        let (tags_per_second, bus_bits_per_second) = match design {
            AnyDesign::Word(design) => (rate(1.0 / design.cycles_per_tag() as f64), None),
            AnyDesign::Frame(design) => (None, rate(design.width() as f64)),
        };
        Self {
            design: design.clone(),
            target: target.clone(),
            board: board.map(|board| board.name().to_owned()),
            device: target.part().device().name,
            package: target.part().package(),
            speed_grade: target.part().speed_grade(),
            timing_met,
            tags_per_second,
            bus_bits_per_second,
            security,
            folder: folder.display().to_string(),
            bitstream: bitstream.map(|path| path.display().to_string()),
            program_command: board.zip(bitstream).and_then(|(it, path)| Programmer::new(it, path)),
            verified: None,
            programmed: false,
            figures,
        }
    }

    /// Fails if timing was missed.
    pub(in crate::commands) fn check(&self) -> Result {
        if self.timing_met {
            return Ok(());
        }
        Err(BuildError::MissedTiming(Box::new(self.figures.clone())).into())
    }

    /// Simulates the bitstream, if there is one.
    pub(super) fn verify(&mut self, check: &BitstreamCheck) -> Result {
        let Some(bitstream) = &self.figures.bitstream else { return Ok(()) };
        let progress = Progress::new("verifying");
        let step = |tool: &str| progress.relabel(format!("verifying with {tool}"));
        let outcome = check.run_any(&self.design, bitstream, &step);
        match outcome {
            Ok(()) => self.verified = Some(true),
            Err(rmauth_link::Error::Mismatch(_)) => {
                (self.verified, self.program_command) = (Some(false), None);
            }
            Err(_) => {}
        }
        Ok(outcome?)
    }

    /// Loads the bitstream, if there is one.
    pub(super) fn program(&mut self) -> Result {
        if let Some(programmer) = &self.program_command {
            let _progress = Progress::new("programming");
            programmer.run()?;
            self.programmed = true;
        }
        Ok(())
    }

    fn place(&self) -> String {
        match &self.target {
            Target::Device(part) => format!("{part}, the core behind registers"),
            Target::Board { board, baud } => {
                format!("{} ({}), UART at {baud} baud", board.title(), board.part())
            }
        }
    }

    fn clock(&self) -> String {
        let BuildReport { mhz, seed, required_mhz, .. } = self.figures;
        let verdict = if self.timing_met { "meets" } else { "MISSES" };
        let verdict = required_mhz.map(|required| format!(", which {verdict} {required} MHz"));
        format!("{mhz:.2} MHz with seed {seed}{}", verdict.unwrap_or_default())
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { design, figures, folder, .. } = self;
        let path = &figures.critical_path;
        let delays = format!("{:.2} ns logic, {:.2} ns routing", path.logic_ns, path.routing_ns);
        let tools: Vec<String> = figures.tools.iter().map(ToString::to_string).collect();
        let rate = |rate: f64| format!("{:.2} million tags a second", rate / 1e6);
        let bus_rate = |rate: f64| format!("{:.0} Mb/s on the bus, at most", rate / 1e6);
        let program = if self.programmed { "Programmed" } else { "Program with" };
        let verified = self.verified.map(|passed| match passed {
            true => format!("{} messages agree with the golden model", BitstreamCheck::MESSAGES),
            false => "FAILED: do not use this bitstream".into(),
        });
        Facts::about(design)
            .row("Forgery", &self.security)
            .row("Target", self.place())
            .row("Logic cells", figures.cells)
            .row("Block RAMs", figures.rams)
            .row("Clock", self.clock())
            .rows("Throughput", self.tags_per_second.map(rate))
            .rows("Throughput", self.bus_bits_per_second.map(bus_rate))
            .row("Slowest path", delays)
            .row("  from", &path.from)
            .row("  to", &path.to)
            .row("Tools", tools.join(", "))
            .row("Logs", format_args!("in {folder}, where `sh build.sh` repeats the flow"))
            .rows("Bitstream", &self.bitstream)
            .rows("Verified", verified)
            .rows(program, &self.program_command)
            .rows("Note", self.target.board().and_then(|board| board.note()))
            .fmt(f)
    }
}

fn as_command<S: Serializer>(it: &Option<Programmer>, serializer: S) -> Result<S::Ok, S::Error> {
    it.as_ref().map(ToString::to_string).serialize(serializer)
}
