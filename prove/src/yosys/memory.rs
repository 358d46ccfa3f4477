//! A memory as flip-flops, which start as the solver chooses. With `no_rw_check`, the solver also
//! chooses what is read from a row in the cycle in which it is written.

use super::draft::{Draft, OFF_THE_CLOCK};
use super::rtlil::{Cell, plain};
use crate::circuit::{Bit, Node};

/// A memory of up to so many bits is also a wire, row 0 lowest. More would swamp a waveform.
const MAX_NAMED_BITS: usize = 256;

impl Draft {
    pub(super) fn memory<'a>(
        &mut self,
        scope: &str,
        cell: &Cell,
        port: impl Fn(&str) -> &'a [Bit],
    ) -> Result<(), String> {
        let [width, size, offset, address_bits, writers] =
            ["WIDTH", "SIZE", "OFFSET", "ABITS", "WR_PORTS"].map(|name| cell.number(name));
        let rises = |name| !cell.flags(name).iter().take(writers).any(|flag| !flag);
        if !(rises("WR_CLK_ENABLE") && rises("WR_CLK_POLARITY")) {
            return Err(OFF_THE_CLOCK.into());
        }
        let beats = cell.flags("WR_PRIORITY_MASK");
        let ranked = (0..writers).all(|late| (0..late).all(|early| beats[late * writers + early]));
        let plain_ports = ["RD_CLK_ENABLE", "RD_WIDE_CONTINUATION", "WR_WIDE_CONTINUATION"]
            .iter()
            .all(|name| !cell.flags(name).contains(&true));
        if !(ranked && plain_ports && (1..32).contains(&address_bits) && offset >> 31 == 0) {
            return Err(format!("prove cannot model the ports of the memory {}", plain(cell.name)));
        }
        self.clocks.extend(port("WR_CLK"));

        let circuit = &mut self.circuit;
        let mut rows = Vec::new();
        for address in (offset..offset + size).take_while(|address| address >> address_bits == 0) {
            let row: Vec<Bit> = (0..width).map(|_| circuit.add(Node::Free)).collect();
            let here: Vec<Bit> =
                (0..address_bits).map(|bit| Bit::constant(address >> bit & 1 == 1)).collect();
            let mut nexts = row.clone();
            for (writer, wanted) in port("WR_ADDR").chunks(address_bits).enumerate() {
                let hit = !circuit.differ(wanted, &here);
                for (next, at) in nexts.iter_mut().zip(writer * width..) {
                    let written = circuit.and(hit, port("WR_EN")[at]);
                    *next = circuit.mux(written, port("WR_DATA")[at], *next);
                }
            }
            for (bit, next) in row.iter().zip(nexts) {
                circuit.nodes[bit.node()] = Node::Flop { next, first: None, alone: false };
            }
            rows.push(row);
        }
        if size * width <= MAX_NAMED_BITS && cell.name.starts_with('\\') {
            circuit.wires.insert(format!("{scope}{}", plain(cell.name)), rows.concat());
        }
        for (address, data) in
            port("RD_ADDR").chunks(address_bits).zip(port("RD_DATA").chunks(width))
        {
            let outside: Vec<Bit> = (0..width).map(|_| self.circuit.add(Node::Free)).collect();
            let mut row = self.read(&rows, offset, &outside, address, 0);
            let writes = port("WR_ADDR").chunks(address_bits).zip(port("WR_EN").chunks(width));
            for (written, enables) in writes.filter(|_| cell.no_rw_check) {
                let same_row = !self.circuit.differ(address, written);
                for (bit, &enable) in row.iter_mut().zip(enables) {
                    let collides = self.circuit.and(same_row, enable);
                    *bit = self.circuit.or_free(!collides, *bit);
                }
            }
            self.drive(data, &row)?;
        }
        Ok(())
    }

    /// The row at `base` + `address`, where `rows` start at `offset`.
    fn read(
        &mut self,
        rows: &[Vec<Bit>],
        offset: usize,
        outside: &[Bit],
        address: &[Bit],
        base: usize,
    ) -> Vec<Bit> {
        if base >= offset + rows.len() || base + (1 << address.len()) <= offset {
            return outside.into();
        }
        let Some((&top, rest)) = address.split_last() else { return rows[base - offset].clone() };
        let low = self.read(rows, offset, outside, rest, base);
        let high = self.read(rows, offset, outside, rest, base + (1 << rest.len()));
        self.circuit.choose(top, &high, &low)
    }
}
