//! The AXI4-Lite port of a core with registers.
//!
//! The addresses are not taken from the hardware's register map, so that they check it.

use crate::ports::{KEY, Pin, Pinout, Stream};

use super::pins::DROPPED;

pub(super) const IRQ: Pin = DROPPED + 1;
/// The five channels. Write strobes stand in the place of `keep`, and `rresp` in that of `user`.
pub(super) const AW: Stream = channel(IRQ + 1);
pub(super) const W: Stream = Stream { keep: AW.ready + 1, ..channel(AW.ready + 2) };
pub(super) const B: Stream = channel(W.ready + 1);
pub(super) const AR: Stream = channel(B.ready + 1);
pub(super) const R: Stream = Stream { user: AR.ready + 1, ..channel(AR.ready + 2) };

pub(super) const OKAY: u64 = 0;
pub(super) const SLVERR: u64 = 2;
pub(super) const WHOLE_WORD: u64 = 0xf;
/// The bits of an address that count.
pub(super) const WORD_ADDRESS: u64 = 0x3c;

pub(super) const STATUS: u64 = 0x00;
pub(super) const KEY_REGISTER: u64 = 0x04;
pub(super) const LIMIT_LOW: u64 = 0x08;
pub(super) const LIMIT_HIGH: u64 = 0x0c;
pub(super) const NUMBER_LOW: u64 = 0x10;
pub(super) const NUMBER_HIGH: u64 = 0x14;
pub(super) const COUNTERS: [(&str, u64); 6] = [
    ("GOOD", 0x20),
    ("FORGED", 0x24),
    ("REPLAYED", 0x28),
    ("MALFORMED", 0x2c),
    ("UNSEALED", 0x30),
    ("DROPPED", 0x34),
];

pub(super) const STATUS_BITS: [&str; 4] = ["key loaded", "key error", "waiting", "KEY busy"];
pub(super) const STATUS_KEY_BUSY: u64 = 1 << 3;
pub(super) const KEY_LAST: u64 = 1 << 8;

const fn channel(data: Pin) -> Stream {
    // No core has this pin, so it reads as zero.
    let absent = KEY.user;
    Stream { data, valid: data + 1, ready: data + 2, last: absent, user: absent, keep: absent }
}

pub(super) fn add_ports(mut pinout: Pinout) -> Pinout {
    for (channel, name, payload, width, is_input) in [
        (AW, "aw", "addr", 6, true),
        (W, "w", "data", 32, true),
        (B, "b", "resp", 2, false),
        (AR, "ar", "addr", 6, true),
        (R, "r", "data", 32, false),
    ] {
        pinout = pinout
            .handshake(channel)
            .port(channel.data, &format!("s_axil_{name}{payload}"), width, is_input)
            .port(channel.valid, &format!("s_axil_{name}valid"), 1, is_input)
            .port(channel.ready, &format!("s_axil_{name}ready"), 1, !is_input);
    }
    pinout
        .port(W.keep, "s_axil_wstrb", 4, true)
        .port(R.user, "s_axil_rresp", 2, false)
        .port(IRQ, "irq", 1, false)
}
