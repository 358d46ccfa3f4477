//! Which designs no other beats, and which of them to place first.

use super::Point;

/// An estimate within this factor of the best may turn out the better.
const DOUBT: f64 = 1.1;

/// Splits into the points that no other beats and the rest, each with the fewest cells first.
pub(super) fn split<D>(mut points: Vec<Point<D>>) -> (Vec<Point<D>>, Vec<Point<D>>) {
    points.sort_by_key(|point| point.cells);
    let all: Vec<_> = points.iter().map(Point::costs).collect();
    points.into_iter().partition(|point| !all.iter().any(|other| beats(other, &point.costs())))
}

/// No worse in any respect, and better in one.
fn beats(ours: &[f64; 4], theirs: &[f64; 4]) -> bool {
    ours != theirs && ours.iter().zip(theirs).all(|(ours, theirs)| ours <= theirs)
}

/// The estimates that may be on the front, in the order in which they are worth placing.
pub(super) fn shortlist<D>(estimates: Vec<Point<D>>) -> Vec<Point<D>> {
    let (front, mut close) = split(estimates);
    close.retain(|point| {
        let mut hopeful = point.costs();
        hopeful[0] /= DOUBT;
        !front.iter().any(|other| beats(&other.costs(), &hopeful))
    });
    spread(front).into_iter().chain(spread(close)).collect()
}

/// The smallest, the fastest, and then always the one least like those before it. Any first few
/// therefore sample the whole range.
fn spread<D>(mut rest: Vec<Point<D>>) -> Vec<Point<D>> {
    let mut chosen: Vec<Point<D>> = Vec::new();
    loop {
        let merit = |point: &Point<D>| match chosen.len() {
            0 => -(point.cells as f64),
            1 => point.tags_per_second(),
            _ => chosen.iter().map(|other| distance(point, other)).fold(f64::MAX, f64::min),
        };
        let best = (0..rest.len()).min_by(|&a, &b| merit(&rest[b]).total_cmp(&merit(&rest[a])));
        match best {
            Some(index) => chosen.push(rest.remove(index)),
            None => return chosen,
        }
    }
}

fn distance<D>(a: &Point<D>, b: &Point<D>) -> f64 {
    let place = |it: &Point<D>| [it.cells as f64, it.tags_per_second(), it.key_bits() as f64];
    place(a).iter().zip(place(b)).map(|(a, b)| (a / b).ln().powi(2)).sum()
}
