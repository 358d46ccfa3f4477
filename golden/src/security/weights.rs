//! The least and greatest weight among all nonzero codewords.
//!
//! The Walsh-Hadamard transform of the columns' histogram gives n - 2w for every codeword. Taken
//! a block at a time, it costs about log n additions for each codeword, however long the code.

const LANE_BITS: usize = 4;
const LANES: usize = 1 << LANE_BITS;
type Lanes = [i32; LANES];

/// `columns` are those of a generator with `rows` rows, fewer than 64.
pub(super) fn weight_range(
    columns: &[u64],
    rows: usize,
    progress: &mut dyn FnMut(u64, u64),
) -> (usize, usize) {
    let n = columns.len();
    if rows <= LANE_BITS {
        let weight = |source: u64| columns.iter().filter(|&&c| parity(c & source)).count();
        return (1..1 << rows).map(weight).fold((n, 0), |(min, max), w| (min.min(w), max.max(w)));
    }
    // Indexed by a column's lane bits, with its sign above them.
    let signs: [Lanes; 2 * LANES] = std::array::from_fn(|column| {
        std::array::from_fn(|lane| if parity((column & (lane | LANES)) as u64) { -1 } else { 1 })
    });
    let block_bits = (n.ilog2() as usize).clamp(4, 12).min(rows - LANE_BITS);
    let mut block = vec![[0; LANES]; 1 << block_bits];
    let blocks = 1u64 << (rows - LANE_BITS - block_bits);
    let (mut least, mut most) = ([i32::MAX; LANES], [i32::MIN; LANES]);
    for high in 0..blocks {
        block.fill([0; LANES]);
        for &column in columns {
            let negative = parity((column >> (LANE_BITS + block_bits)) & high);
            let sign = &signs[column as usize % LANES + LANES * usize::from(negative)];
            let slot = &mut block[(column >> LANE_BITS) as usize & ((1 << block_bits) - 1)];
            slot.iter_mut().zip(sign).for_each(|(sum, sign)| *sum += sign);
        }
        transform(&mut block);
        if high == 0 {
            // The zero source does not count.
            block[0][0] = block[0][1];
        }
        for sums in &block {
            for lane in 0..LANES {
                least[lane] = least[lane].min(sums[lane]);
                most[lane] = most[lane].max(sums[lane]);
            }
        }
        if high % 256 == 0 {
            progress(high, blocks);
        }
    }
    let weight = |sum: i32| (n as i32 - sum) as usize / 2;
    let (least, most) = (least.into_iter().min(), most.into_iter().max());
    (most.map_or(0, weight), least.map_or(n, weight))
}

pub(super) fn parity(word: u64) -> bool {
    word.count_ones() % 2 == 1
}

fn transform(block: &mut [Lanes]) {
    for stage in 0..block.len().ilog2() {
        for pair in block.chunks_exact_mut(2 << stage) {
            let (left, right) = pair.split_at_mut(1 << stage);
            for (a, b) in left.iter_mut().zip(right) {
                for lane in 0..LANES {
                    (a[lane], b[lane]) = (a[lane] + b[lane], a[lane] - b[lane]);
                }
            }
        }
    }
}
