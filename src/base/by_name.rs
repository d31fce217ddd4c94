//! Results that JSON holds by name, in their order.

use serde::{Serialize, Serializer};

#[derive(Clone, Debug)]
pub struct Keyed<T>(pub Vec<(String, T)>);

impl<T> Keyed<T> {
    /// A name that comes again gets `_2`, `_3` and so on.
    pub fn numbering_twins(items: impl IntoIterator<Item = (String, T)>) -> Self {
        let mut taken = std::collections::HashSet::new();
        let unique = |(name, item): (String, T)| {
            let mut tries = std::iter::once(name.clone())
                .chain((2_usize..).map(|number| format!("{name}_{number}")));
            (tries.find(|key| taken.insert(key.clone())).unwrap_or_default(), item)
        };
        Self(items.into_iter().map(unique).collect())
    }
}

impl<T: Serialize> Serialize for Keyed<T> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_map(self.0.iter().map(|(key, item)| (key, item)))
    }
}
