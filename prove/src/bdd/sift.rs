//! Frees what is no longer used, and searches for a better order of variables by Rudell's sifting.

use std::time::Instant;

use rustc_hash::FxHashMap;

use super::{BOTTOM, Bdd, Bdds, Node, constants, fold};

/// Diagrams in a form that can be changed in place. A node's `level` is the one it came from.
struct Reordering {
    nodes: Vec<Node>,
    users: Vec<u32>,
    spare: Vec<Bdd>,
    /// For each variable, its nodes by their branches.
    tables: Vec<FxHashMap<(Bdd, Bdd), Bdd>>,
    /// The pairs of variables, from the top down.
    order: Vec<u32>,
}

impl Bdds {
    /// Keeps only `roots`. If they have more than `tolerated` nodes, the pairs of variables are
    /// reordered too. Returns the former place of each pair.
    pub(crate) fn tidy(&mut self, roots: &mut [Bdd], pairs: usize, tolerated: usize) -> Vec<u32> {
        let order = (0..pairs as u32).collect();
        if self.exhausted {
            return order;
        }
        let mut reordering = Reordering {
            nodes: self.nodes[..2].into(),
            users: vec![0; 2],
            spare: Vec::new(),
            tables: vec![FxHashMap::default(); 2 * pairs],
            order,
        };
        let mut copies = constants([Bdd::FALSE, Bdd::TRUE]);
        for root in roots.iter_mut() {
            *root = fold(&self.nodes, *root, &mut copies, &mut |level, low, high| {
                reordering.node(Node { level, low, high })
            });
            reordering.users[root.0 as usize] += 1;
        }
        if reordering.size() > tolerated {
            reordering.sift(self.deadline);
        }
        let mut places = vec![0; pairs];
        (0..).zip(&reordering.order).for_each(|(place, &pair)| places[pair as usize] = place);
        *self = Self::new(self.deadline);
        copies = constants([Bdd::FALSE, Bdd::TRUE]);
        for root in roots {
            *root = fold(&reordering.nodes, *root, &mut copies, &mut |level, low, high| {
                self.node(2 * places[level as usize / 2] + level % 2, low, high)
            });
        }
        reordering.order
    }
}

impl Reordering {
    fn size(&self) -> usize {
        self.nodes.len() - self.spare.len()
    }

    fn node(&mut self, node: Node) -> Bdd {
        let Node { level, low, high } = node;
        if low == high {
            return low;
        }
        *self.tables[level as usize].entry((low, high)).or_insert_with(|| {
            self.users[low.0 as usize] += 1;
            self.users[high.0 as usize] += 1;
            let f = self.spare.pop().unwrap_or_else(|| {
                self.nodes.push(node);
                self.users.push(0);
                Bdd(self.nodes.len() as u32 - 1)
            });
            self.nodes[f.0 as usize] = node;
            f
        })
    }

    fn release(&mut self, f: Bdd) {
        let Node { level, low, high } = self.nodes[f.0 as usize];
        self.users[f.0 as usize] -= 1;
        if self.users[f.0 as usize] == 0 && level != BOTTOM {
            self.tables[level as usize].remove(&(low, high));
            self.spare.push(f);
            self.release(low);
            self.release(high);
        }
    }

    /// Moves the variable `upper` below `lower`, which is next to it. Each node keeps its function.
    fn swap(&mut self, upper: u32, lower: u32) {
        if self.tables[lower as usize].is_empty() {
            return;
        }
        let nodes = &self.nodes;
        let is_lower = |f: Bdd| nodes[f.0 as usize].level == lower;
        let table = &mut self.tables[upper as usize];
        let moving: Vec<_> =
            table.extract_if(|&(low, high), _| is_lower(low) || is_lower(high)).collect();
        table.shrink_to(4 * (table.len() + moving.len()));
        for (old, f) in moving {
            let [a, b] = [old.0, old.1].map(|f| match self.nodes[f.0 as usize] {
                Node { level, low, high } if level == lower => (low, high),
                _ => (f, f),
            });
            let [low, high] = [(a.0, b.0), (a.1, b.1)].map(|(low, high)| {
                let branch = self.node(Node { level: upper, low, high });
                self.users[branch.0 as usize] += 1;
                branch
            });
            self.nodes[f.0 as usize] = Node { level: lower, low, high };
            self.tables[lower as usize].insert((low, high), f);
            self.release(old.0);
            self.release(old.1);
        }
    }

    /// Moves the pair at `place` one place toward `goal`, and returns where it is then.
    fn step(&mut self, place: usize, goal: usize) -> usize {
        let next = if goal > place { place + 1 } else { place - 1 };
        let (upper, lower) = (2 * self.order[place.min(next)], 2 * self.order[place.max(next)]);
        for (a, b) in [(1, 0), (1, 1), (0, 0), (0, 1)] {
            self.swap(upper + a, lower + b);
        }
        self.order.swap(place, next);
        next
    }

    /// Tries each pair in every place that does not make things much worse, the largest first.
    fn sift(&mut self, deadline: Instant) {
        let mut pairs = self.order.clone();
        pairs.sort_by_key(|&pair| std::cmp::Reverse(self.tables[2 * pair as usize].len()));
        let last = pairs.len().saturating_sub(1);
        for pair in pairs.into_iter().take_while(|_| Instant::now() < deadline) {
            let start = self.order.iter().position(|&it| it == pair).expect("it is in the order");
            let (mut place, mut best) = (start, (self.size(), start));
            for end in if 2 * start < last { [0, last] } else { [last, 0] } {
                while place != start {
                    place = self.step(place, start);
                }
                let limit = self.size() + self.size() / 32 + self.tables[2 * pair as usize].len();
                while place != end && self.size() <= limit {
                    place = self.step(place, end);
                    if self.size() < best.0 {
                        best = (self.size(), place);
                    }
                }
            }
            while place != best.1 {
                place = self.step(place, best.1);
            }
        }
    }
}
