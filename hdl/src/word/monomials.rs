//! Which row of the Reed-Muller generator each source bit drives.
//!
//! The golden model works this out separately, so that each checks the other.

/// The variables of each source bit's monomial, least significant bit first. That is the rows
/// from the bottom up: by rising degree, and in falling lexicographic order within a degree.
pub(crate) fn monomials(m: usize, count: usize) -> Vec<Vec<usize>> {
    (1..=m).flat_map(|degree| falling_sets(m, degree)).take(count).collect()
}

fn falling_sets(m: usize, degree: usize) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors(Some((m - degree..m).collect()), move |set: &Vec<usize>| {
        let floor = |place: usize| if place == 0 { 0 } else { set[place - 1] + 1 };
        let place = (0..degree).rev().find(|&place| set[place] > floor(place))?;
        let highest_tail = m - (degree - place - 1)..m;
        Some(set[..place].iter().copied().chain([set[place] - 1]).chain(highest_tail).collect())
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn rows_come_from_the_bottom_up() {
        let expected: [&[usize]; 7] = [&[2], &[1], &[0], &[1, 2], &[0, 2], &[0, 1], &[0, 1, 2]];
        assert_eq!(super::monomials(3, 7), expected);
    }
}
