//! A memory as flip-flops, which start as the solver chooses. With `no_rw_check`, the solver also
//! chooses what is read from a row in the cycle in which it is written.

use super::draft::{Draft, OFF_THE_CLOCK};
use super::rtlil::{Cell, plain};
use crate::circuit::{Bit, Circuit, Node};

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
        let overrides = cell.flags("WR_PRIORITY_MASK");
        let ranked =
            (0..writers).all(|late| (0..late).all(|early| overrides[late * writers + early]));
        let plain_ports = ["RD_CLK_ENABLE", "RD_WIDE_CONTINUATION", "WR_WIDE_CONTINUATION"]
            .iter()
            .all(|name| !cell.flags(name).contains(&true));
        if !(ranked && plain_ports && (1..32).contains(&address_bits) && offset >> 31 == 0) {
            return Err(format!("prove cannot model the ports of the memory {}", plain(cell.name)));
        }
        self.clocks.extend(port("WR_CLK"));

        let circuit = &mut self.circuit;
        let stored_row = |circuit: &mut Circuit, here: &[Bit]| {
            let writers = port("WR_ADDR").chunks(address_bits);
            let hits: Vec<Bit> = writers.map(|wanted| !circuit.differ(wanted, here)).collect();
            flops(circuit, width, |circuit, place, bit| {
                hits.iter().zip((place..).step_by(width)).fold(bit, |next, (&hit, at)| {
                    let written = circuit.and(hit, port("WR_EN")[at]);
                    circuit.mux(written, port("WR_DATA")[at], next)
                })
            })
        };
        let mut rows = Vec::new();
        for address in (offset..offset + size).take_while(|address| address >> address_bits == 0) {
            let here: Vec<Bit> =
                (0..address_bits).map(|bit| Bit::constant(address >> bit & 1 == 1)).collect();
            rows.push(stored_row(circuit, &here));
        }
        let name = format!("{scope}{}", plain(cell.name));
        if size * width <= MAX_NAMED_BITS && cell.name.starts_with('\\') {
            self.declare(name.clone(), rows.concat())?;
        }
        let circuit = &mut self.circuit;
        // If the checks ask for it, the solver chooses one row, which then lives apart. That
        // changes nothing, but lets a lemma follow that row and leave all others to the solver.
        // These wires have a space in their names, so that no file can supply its own.
        let is_whole = offset == 0 && rows.len() == 1 << address_bits;
        let apart = (is_whole && self.probed.contains(&format!("{name} any_row"))).then(|| {
            let address = flops(circuit, address_bits, |_, _, bit| bit);
            let row = stored_row(circuit, &address);
            (address, row)
        });
        if let Some((address, row)) = &apart {
            self.declare(format!("{name} any_address"), address.clone())?;
            self.declare(format!("{name} any_row"), row.clone())?;
        }
        for (address, data) in
            port("RD_ADDR").chunks(address_bits).zip(port("RD_DATA").chunks(width))
        {
            let outside: Vec<Bit> = (0..width).map(|_| self.circuit.add(Node::Free)).collect();
            let mut row = self.read(&rows, offset, &outside, address, 0);
            if let Some((chosen, its_row)) = &apart {
                self.circuit.wires.insert(format!("{name} other_rows"), row.clone());
                let is_other = self.circuit.differ(address, chosen);
                row = self.circuit.choose(is_other, &row, its_row);
            }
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

/// Flip-flops that start as the solver chooses. `next` is given each one's place and present value.
fn flops(
    circuit: &mut Circuit,
    count: usize,
    next: impl Fn(&mut Circuit, usize, Bit) -> Bit,
) -> Vec<Bit> {
    let bits: Vec<Bit> = (0..count).map(|_| circuit.add(Node::Free)).collect();
    for (place, &bit) in bits.iter().enumerate() {
        let next = next(circuit, place, bit);
        circuit.nodes[bit.node()] = Node::Flop { next, first: None, alone: false };
    }
    bits
}
