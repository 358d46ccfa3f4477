//! A simulated board behind a pseudo-terminal.

use std::convert::Infallible;
use std::io;
use std::time::Duration;

use rmauth_hdl::{AnyDesign, Bridge, Design};
use serialport::{ClearBuffer, SerialPort};

use crate::channel::Wire;
use crate::virtual_board::VirtualBoard;
use crate::{Error, Noise, Result};

/// A pseudo-terminal has no baud rate, so the one that takes the fewest cycles is simulated.
pub(crate) const FASTEST: Bridge = Bridge::new(12_000_000, 3_000_000);
const POLL: Duration = Duration::from_millis(200);
/// A pause this long ends a burst.
const GAP: Duration = Duration::from_millis(1);
/// Room for the longest request with every byte escaped.
const MAX_BURST_BYTES: usize = 1 << 18;

/// A stand-in for a board, which any serial program can open. It needs a Unix.
pub struct Emulator {
    board: VirtualBoard,
    noise: Noise,
    terminal: Terminal,
}

impl Emulator {
    /// Powers up the design. The noise acts in both directions.
    pub fn new(design: &Design, noise: Noise) -> Result<Self> {
        Self::of(&AnyDesign::Word(design.clone()), noise)
    }

    /// The same for a core of either kind.
    pub fn of(design: &AnyDesign, noise: Noise) -> Result<Self> {
        let board = VirtualBoard::new(design, &FASTEST)?;
        Ok(Self { board, noise, terminal: Terminal::open().map_err(Error::Terminal)? })
    }

    /// The path to open as a serial port.
    pub fn path(&self) -> &str {
        &self.terminal.path
    }

    /// Serves one program after another, for ever.
    pub fn serve(mut self) -> Result<Infallible> {
        loop {
            self.turn().map_err(Error::Terminal)?;
        }
    }

    fn turn(&mut self) -> io::Result<()> {
        self.terminal.admit_next()?;
        let sent = self.burst()?;
        if sent.is_empty() {
            return Ok(());
        }
        let reply = self.board.exchange(&self.noise.disturb(&sent));
        if !reply.is_empty() {
            // A board is deaf while it replies, and a slow simulation must not queue up retries.
            self.terminal.near.clear(ClearBuffer::Input)?;
            self.terminal.near.send(&self.noise.disturb(&reply), Duration::ZERO)?;
        }
        Ok(())
    }

    /// Takes a long packet whole, so that the sender does not wait for the simulation.
    fn burst(&mut self) -> io::Result<Vec<u8>> {
        let mut burst = self.terminal.near.receive(POLL)?;
        let mut known = 0;
        while known < burst.len() && burst.len() < MAX_BURST_BYTES {
            known = burst.len();
            burst.extend(self.terminal.near.receive(GAP)?);
        }
        Ok(burst)
    }
}

struct Terminal {
    near: Box<dyn SerialPort>,
    /// Held open, so that the terminal outlives each program that uses it.
    #[cfg(unix)]
    far: std::os::fd::OwnedFd,
    path: String,
}

#[cfg(unix)]
impl Terminal {
    fn open() -> io::Result<Self> {
        use rustix::fs::{Mode, OFlags};

        let (near, far) = serialport::TTYPort::pair()?;
        let path = far.name().ok_or(io::ErrorKind::NotFound)?;
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
        let far = rustix::fs::open(&path, flags, Mode::empty())?;
        Ok(Self { near: Box::new(near), far, path })
    }

    /// A killed program leaves the terminal marked as its own. Its lock, which still keeps a
    /// second one out while it lives, goes by itself.
    fn admit_next(&self) -> io::Result<()> {
        Ok(rustix::termios::ioctl_tiocnxcl(&self.far)?)
    }
}

#[cfg(not(unix))]
impl Terminal {
    fn open() -> io::Result<Self> {
        Err(io::ErrorKind::Unsupported.into())
    }

    fn admit_next(&self) -> io::Result<()> {
        Ok(())
    }
}
