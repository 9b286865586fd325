//! Where delayed values are forced.

use super::{Loc, Model};
use crate::solution::Reach;

impl Model<'_> {
    /// The reads and calls that may be the first to force an `Expr::Delay`, in the order in which
    /// a run meets them. Empty if nothing forces it, as far as [`Model::follows_calls`].
    pub fn forcings(self, delay: Loc) -> Vec<Loc> {
        let (key, all) = (self.key(delay), &self.findings().forcings);
        let is_real = self.seen(delay).reach == Reach::Real;
        let own = all[all.partition_point(|own| own.delay < key)..].iter();
        let mut found = Vec::new();
        for forcing in own.take_while(|own| own.delay == key).filter(|own| own.is_real == is_real) {
            let by = self.loc(forcing.by);
            found.extend((!found.contains(&by)).then_some(by));
        }
        found
    }
}
