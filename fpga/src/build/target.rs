use rmauth_constraints::{Board, Part};
use rmauth_hdl::{Design, Hardware};

/// What a design is built for.
#[derive(Clone, Debug)]
pub enum Target {
    /// The bare core behind registers, to measure it. There is no bitstream.
    Device(Part),
    /// The core behind the UART bridge, as a bitstream.
    Board {
        /// The board.
        board: Board,
        /// The UART's bits a second.
        baud: u32,
    },
}

impl Target {
    /// The FPGA.
    pub fn part(&self) -> Part {
        match self {
            Self::Device(part) => *part,
            Self::Board { board, .. } => board.part(),
        }
    }

    /// The board, if there is one.
    pub fn board(&self) -> Option<&Board> {
        match self {
            Self::Device(_) => None,
            Self::Board { board, .. } => Some(board),
        }
    }

    pub(super) fn wrap(&self, design: &Design) -> rmauth_hdl::Result<Hardware> {
        match self {
            Self::Device(_) => design.harness(),
            Self::Board { .. } => {
                Err(rmauth_hdl::Error::Unsupported("there is no UART bridge yet".into()))
            }
        }
    }
}
