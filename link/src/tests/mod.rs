//! The bridge in the simulator, against the host side. They need the crate's private parts.

mod designs;
mod framing;
mod recovery;
mod timing;

use std::io;
use std::time::Duration;

use fastrand::Rng;
use rmauth_golden::{Bits, Key};
use rmauth_hdl::{CoreSpec, Design, DesignSpec};

use crate::Device;
use crate::channel::{Channel, Wire};
use crate::emulator::FASTEST;
use crate::frame::Decoder;
use crate::protocol::{Reply, Request};
use crate::virtual_board::VirtualBoard;

fn changed(mut core: CoreSpec, change: impl FnOnce(&mut CoreSpec)) -> CoreSpec {
    change(&mut core);
    core
}

fn design(preset: &str, core: CoreSpec) -> Design {
    DesignSpec { core, ..DesignSpec::preset(preset).unwrap() }.build().unwrap()
}

fn demo() -> Design {
    design("demo", CoreSpec::default())
}

fn board(design: &Design) -> VirtualBoard {
    VirtualBoard::new(design, &FASTEST).unwrap()
}

fn bodies(bytes: &[u8]) -> Vec<Vec<u8>> {
    let mut decoder = Decoder::default();
    bytes.iter().filter_map(|&byte| decoder.push(byte)).collect()
}

fn ask(board: &mut VirtualBoard, request: &Request) -> Option<Reply> {
    request.reply_in(bodies(&board.exchange(&request.frame(7))).last()?, 7)
}

fn random_key(design: &Design, random: &mut Rng) -> Key {
    Key::random(design.scheme(), &mut || random.u64(..))
}

fn random_source(design: &Design, random: &mut Rng) -> Bits {
    Bits::from_words(design.scheme().code().source_bits(), &mut || random.u64(..))
}

/// A request for a tag, and the right reply.
fn random_message(design: &Design, key: &Key, random: &mut Rng) -> (Request, Reply) {
    let source = random_source(design, random);
    let pad = Bits::from_words(design.scheme().tag_bits(), &mut || random.u64(..));
    (Request::tag(&source, &pad), Reply::tag(&key.tag(&pad, &source).unwrap()))
}

/// A line on which `answer` gives at once all that follows a frame, so no test waits.
struct Scripted<F> {
    answer: F,
    pending: Vec<u8>,
}

impl<F: FnMut(&[u8]) -> Vec<u8> + Send> Wire for Scripted<F> {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.pending.extend((self.answer)(bytes));
        Ok(())
    }

    fn receive(&mut self, _: Duration) -> io::Result<Vec<u8>> {
        Ok(std::mem::take(&mut self.pending))
    }
}

fn device(answer: impl FnMut(&[u8]) -> Vec<u8> + Send + 'static) -> crate::Result<Device> {
    let wire = Scripted { answer, pending: Vec::new() };
    Device::greet(Channel::new(wire, FASTEST.baud, Duration::from_secs(60)))
}
