use rmauth_constraints::{Board, Part, Port};
use rmauth_hdl::{AnyDesign, Bridge, Hardware, Polarity};

/// What a design is built for.
#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "a build has only one")]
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

    pub(super) fn wrap(&self, design: &AnyDesign) -> rmauth_hdl::Result<Hardware> {
        match self {
            Self::Device(_) => design.harness(),
            Self::Board { board, baud } => design.board(&bridge(board, *baud)),
        }
    }
}

/// The bridge has just the ports that the pin file places, so none is left unconstrained.
fn bridge(board: &Board, baud: u32) -> Bridge {
    let has = |port| board.pins().site(port).is_some();
    let polarity = if board.leds_active_low { Polarity::ActiveLow } else { Polarity::ActiveHigh };
    let mut bridge = Bridge::new(board.clock().hz(), baud);
    bridge.led_ready = has(Port::LedReady).then_some(polarity);
    bridge.led_error = has(Port::LedError).then_some(polarity);
    bridge.flash_cs = has(Port::FlashCs);
    bridge
}
