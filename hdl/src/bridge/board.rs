//! The top of a board design.

use super::packet_reader::PacketReader;
use super::packet_writer::PacketWriter;
use super::parser::Parser;
use super::power_on::PowerOn;
use super::responder::Responder;
use super::server::{RequestFormat, Server};
use super::uart::{Receiver, Transmitter};
use super::{Bridge, Polarity};
use crate::Result;
use crate::rtl::*;

const COMMENT: &str = "\
The core behind a UART, for evaluation: keys and pads cross the wire in the clear.
uart_rx -> receiver -> reader -> parser -> core -> responder -> writer -> transmitter";

#[derive(LogicBlock)]
pub(super) struct Board {
    about: About,
    clock: Signal<In>,
    uart_rx: Signal<In>,
    uart_tx: Signal<Out>,
    led_ready: Signal<Out>,
    led_error: Signal<Out>,
    flash_cs: Signal<Out>,
    rst: Signal<Local>,
    power_on: PowerOn,
    receiver: Receiver,
    reader: PacketReader,
    parser: Parser,
    server: OneOf<Server>,
    responder: Responder,
    writer: PacketWriter,
    transmitter: Transmitter,
    dropped_packet: Register,
    ready_is_low: Constant<bool>,
    error_is_low: Constant<bool>,
}

impl Board {
    pub(super) fn new(
        (format, server): (RequestFormat, OneOf<Server>),
        bridge: &Bridge,
    ) -> Result<Self> {
        let clocks_per_bit = bridge.clocks_per_bit()?;
        Ok(Self {
            about: About::module("board", COMMENT),
            clock: Signal::bit(),
            uart_rx: Signal::bit(),
            uart_tx: Signal::bit(),
            led_ready: Signal::bit().only_if(bridge.led_ready.is_some()),
            led_error: Signal::bit().only_if(bridge.led_error.is_some()),
            flash_cs: Signal::bit().only_if(bridge.flash_cs),
            rst: Signal::bit(),
            power_on: PowerOn::new(bridge.clock_hz.into()),
            receiver: Receiver::new(clocks_per_bit),
            reader: PacketReader::new(),
            parser: Parser::new(&format),
            server,
            responder: Responder::new(&format),
            writer: PacketWriter::new(),
            transmitter: Transmitter::new(clocks_per_bit),
            dropped_packet: Register::bit(),
            ready_is_low: Constant::flag(bridge.led_ready == Some(Polarity::ActiveLow)),
            error_is_low: Constant::flag(bridge.led_error == Some(Polarity::ActiveLow)),
        })
    }
}

impl Logic for Board {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, dropped_packet);
        clock!(self, clock, power_on, receiver, reader, parser, server);
        clock!(self, clock, responder, writer, transmitter);
        self.rst.next = self.power_on.rst.val();

        self.receiver.rst.next = self.rst.val();
        self.receiver.line.next = self.uart_rx.val();

        self.reader.rst.next = self.rst.val();
        self.reader.raw.next = self.receiver.data.val();
        self.reader.raw_valid.next = self.receiver.valid.val();

        self.parser.rst.next = self.rst.val();
        self.parser.busy.next = self.responder.busy.val();
        self.parser.data.next = self.reader.data.val();
        self.parser.valid.next = self.reader.valid.val();
        self.parser.first.next = self.reader.first.val();
        self.parser.ended.next = self.reader.ended.val();
        self.parser.intact.next = self.reader.intact.val();
        self.parser.tail_fits.next = self.server.tail_fits.val();

        // A cut packet can leave the core halfway through a key.
        self.server.rst.next = self.rst.val() || self.parser.key_begins.val();
        Stream::join(&mut self.parser.m_key, &mut self.server.s_key);
        self.server.head.next = self.parser.head.val();
        self.server.tail_begins.next = self.parser.tail_begins.val();
        self.server.tail_valid.next = self.parser.tail_valid.val();
        self.server.tail.next = self.reader.data.val();
        self.server.working.next = self.responder.working.val();
        Stream::join(&mut self.server.m_result, &mut self.responder.s_result);

        self.responder.rst.next = self.rst.val();
        self.responder.accepted.next = self.parser.accepted.val();
        self.responder.is_identify.next = self.parser.is_identify.val();
        self.responder.is_key.next = self.parser.is_key.val();
        self.responder.is_message.next = self.parser.is_message.val();
        self.responder.number.next = self.parser.number.val();
        self.responder.key_begins.next = self.parser.key_begins.val();
        self.responder.key_loaded.next = self.server.key_loaded.val();
        self.responder.key_error.next = self.server.key_error.val();

        self.writer.rst.next = self.rst.val();
        Stream::join(&mut self.responder.m_reply, &mut self.writer.s_body);
        self.transmitter.rst.next = self.rst.val();
        Stream::join(&mut self.writer.m_raw, &mut self.transmitter.s_byte);
        self.uart_tx.next = self.transmitter.line.val();

        if self.rst.val() {
            self.dropped_packet.d.next = false;
        } else if self.reader.ended.val() {
            self.dropped_packet.d.next = !self.parser.accepted.val();
        }
        self.led_ready.next = self.responder.ready.val() ^ self.ready_is_low.val();
        self.led_error.next = (self.dropped_packet.q.val() || self.responder.malformed.val())
            ^ self.error_is_low.val();
        self.flash_cs.next = true;
    }
}
