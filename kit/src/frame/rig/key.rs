//! Loads a key, through the key port or through the registers.

use rmauth_golden::FrameKey;
use rmauth_hdl::FrameDesign;
use rmauth_sim::Stepper;

use crate::frame::registers;
use crate::timing::Stream;

pub(crate) struct KeyFeed {
    pub(crate) port: KeyPort,
    bytes: Vec<u8>,
    /// The cycle in which each byte went in, and then each half of any limit.
    pub(crate) transfers: Vec<usize>,
    /// The first cycle after those bytes in which `key_loaded` was high.
    loaded: Option<usize>,
}

pub(crate) enum KeyPort {
    Stream(Stream),
    /// Whether the address and the data of the present write have been taken.
    Bus {
        has_address: bool,
        has_data: bool,
    },
}

const LIMIT: [&str; 2] = ["LIMIT_LOW", "LIMIT_HIGH"];

impl KeyFeed {
    pub(super) fn new(design: &FrameDesign, key: &FrameKey) -> Self {
        let port = match design.has_registers() {
            true => KeyPort::Bus { has_address: false, has_data: false },
            false => KeyPort::Stream(Stream::new("s_axis_key")),
        };
        Self { port, bytes: key.to_bytes().to_vec(), transfers: Vec::new(), loaded: None }
    }

    /// Whether frames can pass in this cycle.
    pub(super) fn is_in_place(&mut self, core: &mut Stepper, cycle: usize) -> bool {
        if self.loaded.is_none() && self.remaining() == 0 && core.bit("key_loaded") {
            self.loaded = Some(cycle);
        }
        self.loaded.is_some() && self.next_write().is_none()
    }

    /// The bytes of the key that have yet to go in.
    pub(crate) fn remaining(&self) -> usize {
        self.bytes.len().saturating_sub(self.transfers.len())
    }

    /// The clocks from the key's last byte to `key_loaded`.
    pub(crate) fn latency(&self) -> Option<usize> {
        Some(self.loaded? - self.transfers[self.bytes.len() - 1])
    }

    /// The register and its value: the key, and once that is loaded the highest limit.
    fn next_write(&self) -> Option<(&'static str, u64)> {
        let done = self.transfers.len();
        match (&self.port, self.bytes.get(done)) {
            (KeyPort::Stream(_), _) => None,
            (_, Some(&byte)) => Some(("KEY", registers::key_word(byte, self.remaining() == 1))),
            (_, None) => self
                .loaded
                .and(LIMIT.get(done - self.bytes.len()))
                .map(|&half| (half, u32::MAX.into())),
        }
    }

    pub(super) fn drive(&self, core: &mut Stepper, resets: bool) {
        match &self.port {
            KeyPort::Stream(stream) => {
                let byte = self.bytes.get(self.transfers.len()).filter(|_| !resets);
                core.set_bit(&stream.valid, byte.is_some());
                core.set_u64(&stream.data, byte.map_or(0, |&byte| byte.into()));
                core.set_bit("s_axis_key_tlast", self.remaining() == 1);
            }
            KeyPort::Bus { has_address, has_data } => {
                let write = self.next_write().filter(|_| !resets);
                core.set_bit("s_axil_awvalid", write.is_some() && !has_address);
                core.set_bit("s_axil_wvalid", write.is_some() && !has_data);
                core.set_bit("s_axil_bready", true);
                if let Some((register, value)) = write {
                    core.set_u64("s_axil_awaddr", registers::named(register).address.into());
                    core.set_u64("s_axil_wdata", value);
                    core.set_u64("s_axil_wstrb", 0xf);
                }
            }
        }
    }

    /// Notes and tells whether something goes in at the coming clock edge.
    pub(super) fn watch(&mut self, core: &mut Stepper, cycle: usize) -> bool {
        let moves = match &mut self.port {
            KeyPort::Stream(stream) => stream.watch(core, cycle),
            KeyPort::Bus { has_address, has_data } => {
                let is_answered = core.bit("s_axil_bvalid");
                *has_address |= core.bit("s_axil_awvalid") && core.bit("s_axil_awready");
                *has_data |= core.bit("s_axil_wvalid") && core.bit("s_axil_wready");
                (*has_address, *has_data) =
                    (*has_address && !is_answered, *has_data && !is_answered);
                // A write that finds KEY busy gets an error, and is made again.
                is_answered && core.get_u64("s_axil_bresp") == 0
            }
        };
        self.transfers.extend(moves.then_some(cycle));
        moves
    }
}
