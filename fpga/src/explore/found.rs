//! The results of a search.

use rmauth_constraints::Device;
use rmauth_hdl::Design;

use super::Point;

/// What a search found. Each list has the fewest cells first.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Exploration<D = Design> {
    /// How many designs meet the security target, whatever their size and speed.
    pub considered: usize,
    /// Those that no other beats on cells, RAMs, tags a second and key size together.
    pub front: Vec<Point<D>>,
    /// Those that were placed, and beaten.
    pub beaten: Vec<Point<D>>,
    /// Those that were tried and did not fit, were too slow or ran out of time, each with the reason.
    pub failed: Vec<(Point<D>, String)>,
    /// Those that look promising, but were past the limit on placements.
    pub unplaced: Vec<Point<D>>,
    /// How many placements an earlier run had made.
    pub reused: usize,
    /// What comes closest, if nothing fits.
    pub closest: Option<Closest<D>>,
}

impl<D> Exploration<D> {
    pub(super) fn among(considered: usize) -> Self {
        Self {
            considered,
            front: Vec::new(),
            beaten: Vec::new(),
            failed: Vec::new(),
            unplaced: Vec::new(),
            reused: 0,
            closest: None,
        }
    }
}

impl Default for Exploration {
    fn default() -> Self {
        Self::among(0)
    }
}

/// The ways out when no design fits. All are estimates.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Closest<D = Design> {
    /// The smallest design that is secure and fast enough, if any is.
    pub smallest: Option<Point<D>>,
    /// The smallest larger device on which a design would meet the goal.
    pub larger_device: Option<&'static Device>,
    /// The slowest speed grade of the same device at which one would, if the asked one is too slow.
    pub faster_grade: Option<u8>,
    /// The most secure word core, or the fastest frame core, that fits the device, if any does.
    pub strongest: Option<Point<D>>,
}
