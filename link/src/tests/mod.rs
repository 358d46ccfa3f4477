//! The bridge in the simulator, against the host side. They need the crate's private parts.

mod designs;
mod frames;
mod packets;
mod recorded;
mod recovery;
mod timing;

use std::io;
use std::time::Duration;

use fastrand::Rng;
use rmauth_golden::{Bits, Key, KeySource};
use rmauth_hdl::{CoreSpec, Design, DesignSpec, FrameDesign, FrameDesignSpec, Role};

use crate::channel::{Channel, Wire};
use crate::emulator::FASTEST;
use crate::packet::{Decoder, ESCAPE};
use crate::protocol::{Reply, Request};
use crate::virtual_board::VirtualBoard;
use crate::{AnyDevice, Device, FrameDevice};

const MAX_BYTES: usize = 19;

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

fn board(design: &(impl Clone + Into<rmauth_hdl::AnyDesign>)) -> VirtualBoard {
    VirtualBoard::new(&design.clone().into(), &FASTEST).unwrap()
}

fn bodies(bytes: &[u8]) -> Vec<Vec<u8>> {
    let mut decoder = Decoder::default();
    bytes.iter().filter_map(|&byte| decoder.push(byte)).collect()
}

fn ask(board: &mut VirtualBoard, request: &Request) -> Option<Reply> {
    request.reply_in(bodies(&board.exchange(&request.packet(7))).last()?, 7)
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

/// A line on which `answer` gives at once all that follows a packet, so no test waits.
struct Scripted<F> {
    answer: F,
    pending: Vec<u8>,
}

impl<F: FnMut(&[u8]) -> Vec<u8> + Send> Wire for Scripted<F> {
    fn send(&mut self, bytes: &[u8], _: Duration) -> io::Result<()> {
        self.pending.extend((self.answer)(bytes));
        Ok(())
    }

    fn receive(&mut self, _: Duration) -> io::Result<Vec<u8>> {
        Ok(std::mem::take(&mut self.pending))
    }
}

fn channel(answer: impl FnMut(&[u8]) -> Vec<u8> + Send + 'static) -> Channel {
    Channel::new(Scripted { answer, pending: Vec::new() }, FASTEST.baud, Duration::from_secs(60))
}

fn device(answer: impl FnMut(&[u8]) -> Vec<u8> + Send + 'static) -> crate::Result<Device> {
    Device::greet(channel(answer))
}

fn frame_device(answer: impl FnMut(&[u8]) -> Vec<u8> + Send + 'static) -> FrameDevice {
    match AnyDevice::greet(channel(answer)).unwrap() {
        AnyDevice::Frame(device) => device,
        AnyDevice::Word(_) => panic!("the board has a word core"),
    }
}

fn frame_design(source: KeySource, tag_bits: usize, width: usize, role: Role) -> FrameDesign {
    let mut spec = FrameDesignSpec::default();
    spec.scheme = source.into();
    (spec.scheme.max_bytes, spec.scheme.tag_bits) = (Some(MAX_BYTES), Some(tag_bits));
    (spec.core.width, spec.core.role) = (Some(width), Some(role));
    spec.build().unwrap()
}

/// Each packet that is one flipped bit, one lost byte or one added byte away from this one.
fn near_misses(packet: &[u8]) -> Vec<Vec<u8>> {
    let mut misses = Vec::new();
    let with = |at: usize, new: &[u8], lost| [&packet[..at], new, &packet[at + lost..]].concat();
    for (at, own) in packet.iter().enumerate().take(packet.len() - 1).skip(1) {
        misses.extend((0..8).map(|bit| with(at, &[own ^ 1 << bit], 1)));
        misses.push(with(at, &[], 1));
        misses.extend([0, ESCAPE].map(|byte| with(at + 1, &[byte], 0)));
    }
    misses
}
