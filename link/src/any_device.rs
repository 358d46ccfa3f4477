//! A board of whichever kind it turns out to be.

use std::time::Duration;

use rmauth_hdl::{FrameIdentity, Identity};

use crate::channel::Channel;
use crate::{Device, Error, FrameDevice, Result, serial};

/// A board that has said what it is.
pub enum AnyDevice {
    /// It holds a word core, and speaks version 1 of the protocol.
    Word(Device),
    /// It holds a frame core, and speaks version 2 or, with Ascon, 3.
    Frame(FrameDevice),
}

impl AnyDevice {
    /// Opens the port and asks the board for its design. A request is repeated until its reply
    /// comes or `timeout` has passed for each 64 bytes in it.
    pub fn open(port: &str, baud: u32, timeout: Duration) -> Result<Self> {
        Self::greet(Channel::new(serial::open(port, baud)?, baud, timeout))
    }

    pub(crate) fn greet(mut channel: Channel) -> Result<Self> {
        let bytes = channel.identify()?;
        if let Some(identity) = Identity::from_bytes(&bytes) {
            return Ok(Self::Word(Device::new(channel, identity)));
        }
        let identity = FrameIdentity::from_bytes(&bytes).ok_or(Error::Version)?;
        Ok(Self::Frame(FrameDevice::new(channel, identity)))
    }

    /// How many requests had to be sent again so far.
    pub fn resent(&self) -> u64 {
        match self {
            Self::Word(device) => device.resent(),
            Self::Frame(device) => device.resent(),
        }
    }
}
