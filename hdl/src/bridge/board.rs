//! The top of a board design.

use super::deframer::Deframer;
use super::framer::Framer;
use super::parser::Parser;
use super::power_on::PowerOn;
use super::responder::Responder;
use super::uart::{Receiver, Transmitter};
use super::{Bridge, Polarity};
use crate::rtl::*;
use crate::word::Core;
use crate::{Design, Role};

const COMMENT: &str = "\
The core behind a UART, for evaluation: keys and pads cross the wire in the clear.
uart_rx -> receiver -> deframer -> parser -> core -> responder -> framer -> transmitter";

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
    deframer: Deframer,
    parser: Parser,
    core: Core,
    responder: Responder,
    framer: Framer,
    transmitter: Transmitter,
    dropped_frame: Register,
    verifier: Constant<bool>,
    ready_is_low: Constant<bool>,
    error_is_low: Constant<bool>,
}

impl Board {
    pub(super) fn new(design: &Design, bridge: &Bridge, clocks_per_bit: usize) -> Self {
        Self {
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
            deframer: Deframer::new(),
            parser: Parser::new(design),
            core: Core::new(design),
            responder: Responder::new(design),
            framer: Framer::new(),
            transmitter: Transmitter::new(clocks_per_bit),
            dropped_frame: Register::bit(),
            verifier: Constant::flag(design.role() == Role::Verifier),
            ready_is_low: Constant::flag(bridge.led_ready == Some(Polarity::ActiveLow)),
            error_is_low: Constant::flag(bridge.led_error == Some(Polarity::ActiveLow)),
        }
    }
}

impl Logic for Board {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, dropped_frame);
        clock!(self, clock, power_on, receiver, deframer, parser, core);
        clock!(self, clock, responder, framer, transmitter);
        self.rst.next = self.power_on.rst.val();

        self.receiver.rst.next = self.rst.val();
        self.receiver.line.next = self.uart_rx.val();

        self.deframer.rst.next = self.rst.val();
        self.deframer.raw.next = self.receiver.data.val();
        self.deframer.raw_valid.next = self.receiver.valid.val();

        self.parser.rst.next = self.rst.val();
        self.parser.busy.next = self.responder.busy.val();
        self.parser.data.next = self.deframer.data.val();
        self.parser.valid.next = self.deframer.valid.val();
        self.parser.first.next = self.deframer.first.val();
        self.parser.ended.next = self.deframer.ended.val();
        self.parser.intact.next = self.deframer.intact.val();
        self.parser.m_key.tready.next = self.core.s_axis_key.tready.val();

        // A cut frame can leave the core halfway through a key.
        self.core.rst.next = self.rst.val() || self.parser.key_begins.val();
        self.core.s_axis_key.tdata.next = self.parser.m_key.tdata.val();
        self.core.s_axis_key.tvalid.next = self.parser.m_key.tvalid.val();
        self.core.s_axis_key.tlast.next = self.parser.m_key_tlast.val();
        self.core.s_axis_source.tdata.next = self.parser.source.val();
        self.core.s_axis_source.tvalid.next = self.responder.message_tvalid.val();
        self.core.s_axis_pad.tdata.next = self.parser.pad.val();
        self.core.s_axis_pad.tvalid.next = self.responder.message_tvalid.val();
        self.core.s_axis_tag.tdata.next = self.parser.tag.val();
        self.core.s_axis_tag.tvalid.next = self.responder.message_tvalid.val();
        self.core.m_axis_tag.tready.next = self.responder.s_result.tready.val();
        self.core.m_axis_verdict.tready.next = self.responder.s_result.tready.val();
        self.core.m_axis_codeword.tready.next = true;

        self.responder.rst.next = self.rst.val();
        self.responder.accepted.next = self.parser.accepted.val();
        self.responder.is_identify.next = self.parser.is_identify.val();
        self.responder.is_key.next = self.parser.is_key.val();
        self.responder.is_message.next = self.parser.is_message.val();
        self.responder.number.next = self.parser.number.val();
        self.responder.key_begins.next = self.parser.key_begins.val();
        self.responder.key_loaded.next = self.core.key_loaded.val();
        self.responder.key_error.next = self.core.key_error.val();
        self.responder.message_tready.next = self.core.s_axis_source.tready.val();
        self.responder.m_reply.tready.next = self.framer.s_body.tready.val();
        if self.verifier.val() {
            self.responder.s_result.tdata.next = self.core.m_axis_verdict.tdata.val();
            self.responder.s_result.tvalid.next = self.core.m_axis_verdict.tvalid.val();
        } else {
            self.responder.s_result.tdata.next = self.core.m_axis_tag.tdata.val();
            self.responder.s_result.tvalid.next = self.core.m_axis_tag.tvalid.val();
        }

        self.framer.rst.next = self.rst.val();
        self.framer.s_body.tdata.next = self.responder.m_reply.tdata.val();
        self.framer.s_body.tvalid.next = self.responder.m_reply.tvalid.val();
        self.framer.s_body_tlast.next = self.responder.m_reply_tlast.val();
        self.framer.m_raw.tready.next = self.transmitter.s_byte.tready.val();

        self.transmitter.rst.next = self.rst.val();
        self.transmitter.s_byte.tdata.next = self.framer.m_raw.tdata.val();
        self.transmitter.s_byte.tvalid.next = self.framer.m_raw.tvalid.val();
        self.uart_tx.next = self.transmitter.line.val();

        if self.rst.val() {
            self.dropped_frame.d.next = false;
        } else if self.deframer.ended.val() {
            self.dropped_frame.d.next = !self.parser.accepted.val();
        }
        self.led_ready.next = self.responder.ready.val() ^ self.ready_is_low.val();
        self.led_error.next = (self.dropped_frame.q.val() || self.responder.malformed.val())
            ^ self.error_is_low.val();
        self.flash_cs.next = true;
    }
}
