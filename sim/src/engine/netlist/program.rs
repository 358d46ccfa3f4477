//! Compiles a netlist into a straight line of one kind of instruction.

use rmauth_hdl::{Net, Netlist, Node, Tap};

use super::fuse::{Form, Fuser, Operand};

pub(super) type Slot = u32;

const ZERO: Slot = 0;
pub(super) const ONE: Slot = 1;
const UNPLACED: Slot = Slot::MAX;

/// `target = a ^ (b & (c ^ d))`. That covers every gate, a multiplexer, and an AND or XOR fused
/// into an XOR, so the interpreter has no branch to mispredict.
#[derive(Clone, Copy)]
pub(super) struct Instruction {
    pub(super) target: Slot,
    pub(super) operands: [Slot; 4],
}

/// State lives in two banks of slots. Each cycle reads one and writes the other, so nothing is
/// copied at the clock edge. The arrays of two here are indexed by the bank that is read.
pub(crate) struct Program {
    pub(super) instructions: [Vec<Instruction>; 2],
    /// The slot of each bit of each tap.
    pub(super) taps: [Vec<Vec<Slot>>; 2],
    pub(super) initial: Vec<Option<bool>>,
    pub(super) slots: usize,
}

pub(super) const FIRST_FLOP: Slot = 2;

impl Program {
    /// Only the nets of `taps` can be read afterwards. They must include the inputs.
    pub(crate) fn compile(netlist: &Netlist, taps: &[Tap]) -> Self {
        let Netlist { nodes, flops, .. } = netlist;
        let bank_size = flops.len() as Slot;
        let observed = taps.iter().filter(|tap| !tap.is_input).flat_map(|tap| &tap.nets);
        let roots = observed.copied().chain(flops.iter().map(|flop| flop.d));
        let (forms, readers) = Fuser::new(nodes, roots.clone()).fuse(roots);

        let mut places = Places::new(nodes, readers, FIRST_FLOP + 2 * bank_size);
        for (flop, slot) in flops.iter().zip(FIRST_FLOP..) {
            places.offer(flop.q, slot);
        }
        let inputs: Vec<Vec<Slot>> = taps.iter().map(|tap| places.input(tap)).collect();
        let next_slots = || flops.iter().zip(FIRST_FLOP + bank_size..);
        next_slots().for_each(|(flop, slot)| places.offer(flop.d, slot));

        let mut even: Vec<_> = forms.into_iter().map(|it| places.instruction(it)).collect();
        for (flop, target) in next_slots().filter(|(flop, slot)| places.of(flop.d) != *slot) {
            even.push(Instruction { target, operands: [places.of(flop.d), ZERO, ZERO, ZERO] });
        }
        let slots_of = |(tap, input): (&Tap, Vec<Slot>)| match tap.is_input {
            true => input,
            false => tap.nets.iter().map(|&net| places.of(net)).collect(),
        };
        let even_taps: Vec<Vec<Slot>> = taps.iter().zip(inputs).map(slots_of).collect();

        let swap = |slot: Slot| match slot.checked_sub(FIRST_FLOP) {
            Some(index) if index < 2 * bank_size => {
                FIRST_FLOP + (index + bank_size) % (2 * bank_size)
            }
            _ => slot,
        };
        let swapped = |it: &Instruction| Instruction {
            target: swap(it.target),
            operands: it.operands.map(swap),
        };
        let odd = even.iter().map(swapped).collect();
        let odd_taps =
            even_taps.iter().map(|tap| tap.iter().copied().map(swap).collect()).collect();
        Self {
            instructions: [even, odd],
            taps: [even_taps, odd_taps],
            initial: flops.iter().map(|flop| flop.initial).collect(),
            slots: places.end as usize,
        }
    }

    /// A measure of both the time for a cycle and the memory for a machine.
    pub(crate) fn size(&self) -> usize {
        self.instructions[0].len().max(self.slots)
    }
}

/// Gives each net a slot, reusing those of dead values so that the work stays in the cache.
struct Places {
    slots: Vec<Slot>,
    readers: Vec<u32>,
    is_temporary: Vec<bool>,
    free: Vec<Slot>,
    end: Slot,
}

impl Places {
    fn new(nodes: &[Node], readers: Vec<u32>, end: Slot) -> Self {
        let fixed = |node: &Node| match *node {
            Node::Constant(value) => Slot::from(value),
            _ => UNPLACED,
        };
        let slots = nodes.iter().map(fixed).collect();
        Self { slots, readers, is_temporary: vec![false; nodes.len()], free: Vec::new(), end }
    }

    fn of(&self, net: Net) -> Slot {
        self.slots[net as usize]
    }

    fn offer(&mut self, net: Net, slot: Slot) {
        if self.of(net) == UNPLACED {
            self.slots[net as usize] = slot;
        }
    }

    fn fresh(&mut self) -> Slot {
        self.end += 1;
        self.end - 1
    }

    fn input(&mut self, tap: &Tap) -> Vec<Slot> {
        let place = |&net: &Net| {
            let slot = self.fresh();
            self.offer(net, slot);
            slot
        };
        tap.nets.iter().filter(|_| tap.is_input).map(place).collect()
    }

    fn instruction(&mut self, (net, operands): Form) -> Instruction {
        let operands = operands.map(|operand| match operand {
            Operand::Constant(value) => Slot::from(value),
            Operand::Net(net) => self.read(net),
        });
        if self.of(net) == UNPLACED {
            self.is_temporary[net as usize] = true;
            self.slots[net as usize] = self.free.pop().unwrap_or_else(|| self.fresh());
        }
        Instruction { target: self.of(net), operands }
    }

    /// A root keeps one reader for ever, so its slot is never given away.
    fn read(&mut self, net: Net) -> Slot {
        self.readers[net as usize] -= 1;
        if self.readers[net as usize] == 0 && self.is_temporary[net as usize] {
            self.free.push(self.of(net));
        }
        self.of(net)
    }
}
