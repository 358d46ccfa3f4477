use super::pointer::Pointer;
use crate::rtl::*;

/// Delays a word by going round a ring in memory, which costs no flip-flops. For as long after a
/// reset, what comes out means nothing.
#[derive(Default, LogicBlock)]
pub(crate) struct DelayLine {
    pub(crate) clock: Signal<In>,
    pub(crate) rst: Signal<In>,
    pub(crate) d: Signal<In, Word>,
    pub(crate) q: Signal<Out, Word>,
    read_row: Pointer,
    write_row: Register<Word>,
    ring: Memory,
    depth: Constant<Word>,
}

impl DelayLine {
    /// `depth` is at least two.
    pub(crate) fn new(width: usize, depth: usize) -> Self {
        let row_bits = index_bits(depth);
        Self {
            d: Signal::word(width),
            q: Signal::word(width),
            read_row: Pointer::new(row_bits),
            write_row: Register::word(row_bits),
            ring: Memory::new(1 << row_bits, width),
            depth: Constant::word(Word::new(depth, row_bits)),
            ..Self::default()
        }
    }
}

impl Logic for DelayLine {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, read_row, write_row, ring);
        self.read_row.clear.next = self.rst.val();
        self.read_row.step.next = true;
        self.write_row.d.next = self.read_row.q.val() + self.depth.val();
        self.ring.write.next = true;
        self.ring.write_address.next = self.write_row.q.val();
        self.ring.d.next = self.d.val();
        self.ring.read.next = true;
        self.ring.read_address.next = self.read_row.q.val();
        self.q.next = self.ring.q.val();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bench::Bench;

    #[test]
    fn a_word_comes_out_as_many_cycles_later_as_the_line_is_deep() {
        for depth in [2, 5, 8, 9, 16] {
            let mut line = Bench::new(&DelayLine::new(8, depth as usize));
            for cycle in 0..60u8 {
                if cycle > depth {
                    assert_eq!(line.get("q"), (cycle - depth).into(), "depth {depth}");
                }
                line.set("d", cycle).tick();
            }
        }
    }
}
