use super::{Progress, QUICK, Substitution, THOROUGH, count, formula, weight_range};
use crate::code::{Code, Structure};
use crate::scheme::{Scheme, Selection};

impl Code {
    /// P_S at l = 1, 2, … `longest`, or as far as the rule allows. `progress` gets the steps
    /// done and their total, for each stage of the work in turn.
    pub fn substitution_by_tag_bits(
        &self,
        rule: Selection,
        longest: usize,
        progress: Progress,
    ) -> Vec<Substitution> {
        let schemes = (1..=longest).map_while(|l| Scheme::new(self.clone(), l, rule).ok());
        let Structure::Matrix(rows) = self.structure() else {
            let point = |scheme: Scheme| {
                progress(scheme.tag_bits() as u64, longest as u64);
                scheme.security().substitution
            };
            return schemes.map(point).collect();
        };
        let counted_weights = weight_range(self, THOROUGH, progress).ok();
        let weights = counted_weights.or(self.stated_weights());
        let mut countable = rule == Selection::Subset;
        let point = |scheme: Scheme| {
            progress(scheme.tag_bits() as u64, longest as u64);
            if countable && let Ok(exact) = count(&scheme, QUICK, &mut |_, _| ()) {
                return Substitution::Count(exact);
            }
            // A longer tag is no easier to count.
            countable = false;
            let Some(weights) = weights else { return Substitution::Unknown };
            let p = formula::from_weights(rows[0].width(), weights, scheme.tag_bits(), rule);
            match (rule, counted_weights) {
                (Selection::Independent, Some(_)) => Substitution::Count(p),
                _ => Substitution::UpperBound(p),
            }
        };
        schemes.map(point).collect()
    }
}
