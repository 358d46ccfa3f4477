//! What a kind of core supplies to a search.

use rmauth_constraints::Part;
use rmauth_hdl::AnyDesign;

use super::Point;

/// Advice that is not placed leaves room for the estimate's error.
pub(super) const SAFE_FILL: f64 = 0.9;

pub(super) trait Candidates {
    type Design: Clone + Into<AnyDesign> + Sync;

    /// Every design that is secure enough, whatever its size and speed.
    fn estimated(&self, part: Part) -> Vec<Point<Self::Design>>;

    /// The least Mb/s that will do.
    fn least_mbps(&self) -> f64;

    /// The design that comes nearest to the goal and safely fits.
    fn strongest(&self, part: Part) -> Option<Point<Self::Design>>;

    /// The design that meets the goal in the least share of the device, however large that is.
    fn smallest(&self, part: Part) -> Option<Point<Self::Design>> {
        let mut points = self.estimated(part);
        points.retain(|point| point.mbps() >= self.least_mbps());
        smallest(points, part)
    }
}

pub(super) fn smallest<D>(points: Vec<Point<D>>, part: Part) -> Option<Point<D>> {
    points.into_iter().min_by(|a, b| a.fill(part).total_cmp(&b.fill(part)))
}
