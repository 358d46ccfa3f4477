use std::ffi::OsString;
use std::fmt;
use std::path::{Path, PathBuf};

use rmauth_constraints::Board;

use super::plan::quoted;
use crate::{Tool, ToolError};

/// The command that loads a bitstream into a board. `Display` spells it for a shell.
#[derive(Clone, Debug)]
pub struct Programmer {
    program: String,
    arguments: Vec<String>,
    bitstream: PathBuf,
}

impl Programmer {
    /// `None` if the board names no programmer.
    pub fn new(board: &Board, bitstream: &Path) -> Option<Self> {
        let (program, arguments) = board.programmer.split_first()?;
        let (program, arguments) = (program.clone(), arguments.to_vec());
        Some(Self { program, arguments, bitstream: bitstream.into() })
    }

    /// Runs it, and keeps what it prints in `program.log` beside the bitstream.
    pub fn run(&self) -> Result<(), ToolError> {
        let bitstream = std::path::absolute(&self.bitstream).unwrap_or(self.bitstream.clone());
        let folder = bitstream.parent().unwrap_or(&bitstream);
        let arguments = self.arguments.iter().map(OsString::from).chain([bitstream.clone().into()]);
        Tool::find(&self.program)?.prompting().run(arguments, folder, "program.log", None).map(drop)
    }
}

impl fmt::Display for Programmer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for word in [&self.program].into_iter().chain(&self.arguments) {
            write!(f, "{} ", quoted(word))?;
        }
        f.write_str(&quoted(&self.bitstream.to_string_lossy()))
    }
}
