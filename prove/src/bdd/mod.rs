//! Binary decision diagrams. They are written here because the proofs depend on finding a good
//! order of variables as they go, and the crates that are kept up do not search for one.

mod sift;
#[cfg(test)]
mod tests;

use std::time::Instant;

use rustc_hash::FxHashMap;

/// About 500 MB with the tables, which double once more as it is passed.
const MAX_NODES: usize = 1 << 24;
const MAX_CACHE: usize = 1 << 21;
/// The level of the two constants.
const BOTTOM: u32 = u32::MAX;

/// A Boolean function. Equal functions have equal values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Bdd(u32);

impl Bdd {
    pub(crate) const FALSE: Self = Self(0);
    pub(crate) const TRUE: Self = Self(1);
}

#[derive(Clone, Copy, PartialEq)]
struct Node {
    level: u32,
    low: Bdd,
    high: Bdd,
}

/// Once it is `exhausted`, every result is meaningless, and all operations return at once.
pub(crate) struct Bdds {
    nodes: Vec<Node>,
    /// Finds a node by its content. A slot has its hash too, which spares most looks at `nodes`.
    /// `FALSE` marks an empty one.
    slots: Vec<(u32, Bdd)>,
    cache: Vec<([u32; 3], Bdd)>,
    deadline: Instant,
    steps: u32,
    pub(crate) exhausted: bool,
}

const EMPTY: (u32, Bdd) = (0, Bdd::FALSE);

/// Set in the first word of a cache key, to tell the operations apart.
const EXISTS: u32 = 1 << 31;
const MOVED: u32 = 1 << 30;

fn hash([a, b, c]: [u32; 3]) -> u32 {
    let mix = |sum: u64, word: u32| {
        (sum ^ u64::from(word)).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29)
    };
    mix(mix(mix(mix(0, a), b), c), 0) as u32
}

impl Bdds {
    pub(crate) fn new(deadline: Instant) -> Self {
        let constant = |value| Node { level: BOTTOM, low: value, high: value };
        Self {
            nodes: vec![constant(Bdd::FALSE), constant(Bdd::TRUE)],
            slots: vec![EMPTY; 1 << 12],
            cache: vec![([0; 3], Bdd::FALSE); 1 << 12],
            deadline,
            steps: 0,
            exhausted: false,
        }
    }

    /// The nodes in store, in use or not.
    pub(crate) fn stored(&self) -> usize {
        self.nodes.len()
    }

    /// Counts a step of work, and says whether time or memory has run out.
    pub(crate) fn spend(&mut self) -> bool {
        self.steps = self.steps.wrapping_add(1);
        if self.steps.is_multiple_of(1024) {
            self.exhausted |= self.nodes.len() > MAX_NODES || Instant::now() > self.deadline;
        }
        self.exhausted
    }

    /// The first slot for `hash` that is empty or that `fits`.
    fn slot(&self, hash: u32, fits: impl Fn(Bdd) -> bool) -> usize {
        let mut slot = hash as usize & (self.slots.len() - 1);
        while self.slots[slot] != EMPTY && !(self.slots[slot].0 == hash && fits(self.slots[slot].1))
        {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    fn node(&mut self, level: u32, low: Bdd, high: Bdd) -> Bdd {
        if low == high {
            return low;
        }
        if 2 * self.nodes.len() > self.slots.len() {
            self.grow();
        }
        let (node, hash) = (Node { level, low, high }, hash([level, low.0, high.0]));
        let slot = self.slot(hash, |found| self.get(found) == node);
        if self.slots[slot] == EMPTY {
            self.slots[slot] = (hash, Bdd(self.nodes.len() as u32));
            self.nodes.push(node);
        }
        self.slots[slot].1
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![EMPTY; 2 * self.slots.len()];
        for entry in
            std::mem::replace(&mut self.slots, larger).into_iter().filter(|&it| it != EMPTY)
        {
            let slot = self.slot(entry.0, |_| false);
            self.slots[slot] = entry;
        }
        self.cache.resize(self.slots.len().min(MAX_CACHE), ([0; 3], Bdd::FALSE));
    }

    fn get(&self, f: Bdd) -> Node {
        self.nodes[f.0 as usize]
    }

    fn branches(&self, f: Bdd, level: u32) -> (Bdd, Bdd) {
        let node = self.get(f);
        if node.level == level { (node.low, node.high) } else { (f, f) }
    }

    fn cached(&mut self, key: [u32; 3], compute: impl FnOnce(&mut Self) -> Bdd) -> Bdd {
        let (known, result) = self.cache[hash(key) as usize & (self.cache.len() - 1)];
        if known == key {
            return result;
        }
        if self.spend() {
            return Bdd::FALSE;
        }
        let result = compute(self);
        let slot = hash(key) as usize & (self.cache.len() - 1);
        self.cache[slot] = (key, result);
        result
    }

    pub(crate) fn variable(&mut self, level: u32) -> Bdd {
        self.node(level, Bdd::FALSE, Bdd::TRUE)
    }

    /// True where the variables at these levels have these values.
    pub(crate) fn cube(&mut self, values: impl IntoIterator<Item = (u32, bool)>) -> Bdd {
        let mut values: Vec<_> = values.into_iter().collect();
        values.sort_unstable();
        values.iter().rev().fold(Bdd::TRUE, |rest, &(level, value)| match value {
            true => self.node(level, Bdd::FALSE, rest),
            false => self.node(level, rest, Bdd::FALSE),
        })
    }

    pub(crate) fn choose(&mut self, condition: Bdd, high: Bdd, low: Bdd) -> Bdd {
        match (condition, high, low) {
            (Bdd::TRUE, ..) => high,
            (Bdd::FALSE, ..) => low,
            (_, Bdd::TRUE, Bdd::FALSE) => condition,
            _ if high == low => high,
            _ if high == condition => self.choose(condition, Bdd::TRUE, low),
            _ if low == condition => self.choose(condition, high, Bdd::FALSE),
            _ => self.cached([condition.0, high.0, low.0], |this| {
                let level =
                    this.get(condition).level.min(this.get(high).level).min(this.get(low).level);
                let [c, h, l] = [condition, high, low].map(|f| this.branches(f, level));
                let (low, high) = (this.choose(c.0, h.0, l.0), this.choose(c.1, h.1, l.1));
                this.node(level, low, high)
            }),
        }
    }

    pub(crate) fn and(&mut self, a: Bdd, b: Bdd) -> Bdd {
        self.choose(a.min(b), a.max(b), Bdd::FALSE)
    }

    pub(crate) fn or(&mut self, a: Bdd, b: Bdd) -> Bdd {
        self.choose(a.min(b), Bdd::TRUE, a.max(b))
    }

    pub(crate) fn without(&mut self, a: Bdd, b: Bdd) -> Bdd {
        self.choose(b, Bdd::FALSE, a)
    }

    pub(crate) fn not(&mut self, f: Bdd) -> Bdd {
        self.without(Bdd::TRUE, f)
    }

    /// Where `a` and `b` both hold for some value of the variables in the cube `hidden`.
    pub(crate) fn and_exists(&mut self, a: Bdd, b: Bdd, mut hidden: Bdd) -> Bdd {
        let (a, b) = (a.min(b), a.max(b));
        if a == Bdd::FALSE || b == Bdd::TRUE {
            return a;
        }
        let level = self.get(a).level.min(self.get(b).level);
        while self.get(hidden).level < level {
            hidden = self.get(hidden).high;
        }
        if hidden == Bdd::TRUE {
            return self.and(a, b);
        }
        self.cached([a.0 | EXISTS, b.0, hidden.0], |this| {
            let (a, b) = (this.branches(a, level), this.branches(b, level));
            let is_hidden = this.get(hidden).level == level;
            let low = this.and_exists(a.0, b.0, hidden);
            if is_hidden && low == Bdd::TRUE {
                return low;
            }
            let high = this.and_exists(a.1, b.1, hidden);
            if is_hidden { this.or(low, high) } else { this.node(level, low, high) }
        })
    }

    /// Variables come in pairs, at levels 2n and 2n + 1. For a function of at most one of each
    /// pair, this puts each in the place of its twin.
    pub(crate) fn swap_pairs(&mut self, f: Bdd) -> Bdd {
        let Node { level, low, high } = self.get(f);
        if level == BOTTOM {
            return f;
        }
        self.cached([f.0 | MOVED, 0, 0], |this| {
            let (low, high) = (this.swap_pairs(low), this.swap_pairs(high));
            this.node(level ^ 1, low, high)
        })
    }

    /// The levels that are 1 in one solution, with all others 0.
    pub(crate) fn solution(&self, mut f: Bdd) -> Vec<u32> {
        let mut ones = Vec::new();
        while f > Bdd::TRUE {
            let Node { level, low, high } = self.get(f);
            ones.extend((low == Bdd::FALSE).then_some(level));
            f = if low == Bdd::FALSE { high } else { low };
        }
        ones
    }

    /// The level of each node of `f`.
    pub(crate) fn levels(&self, f: Bdd) -> Vec<u32> {
        let mut levels = Vec::new();
        self.fold(f, [(); 2], &mut |level, (), ()| levels.push(level));
        levels
    }

    /// Rebuilds `f` from the values of false and true, calling `make` once for each node.
    pub(crate) fn fold<T: Copy>(
        &self,
        f: Bdd,
        values: [T; 2],
        make: &mut impl FnMut(u32, T, T) -> T,
    ) -> T {
        fold(&self.nodes, f, &mut constants(values), make)
    }
}

fn constants<T>(values: [T; 2]) -> FxHashMap<Bdd, T> {
    [Bdd::FALSE, Bdd::TRUE].into_iter().zip(values).collect()
}

fn fold<T: Copy>(
    nodes: &[Node],
    f: Bdd,
    made: &mut FxHashMap<Bdd, T>,
    make: &mut impl FnMut(u32, T, T) -> T,
) -> T {
    if let Some(&known) = made.get(&f) {
        return known;
    }
    let Node { level, low, high } = nodes[f.0 as usize];
    let (low, high) = (fold(nodes, low, made, make), fold(nodes, high, made, make));
    *made.entry(f).or_insert(make(level, low, high))
}
