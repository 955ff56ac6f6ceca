//! The plans that a registry has compiled for derived types and `rule!`.

use std::sync::Arc;

use crate::RuleError;
use crate::compile::Plan;
use crate::memo_list::MemoList;

const BUCKETS: usize = 64;

/// Plans by address, in a hash table that takes no lock to read.
pub(super) struct Cache(Box<[Bucket; BUCKETS]>);

type Bucket = MemoList<usize, Result<Arc<Plan>, RuleError>>;

impl Cache {
    #[inline]
    pub(super) fn plan(
        &self,
        address: usize,
        compile: impl Fn() -> Result<Plan, RuleError>,
    ) -> Result<&Arc<Plan>, RuleError> {
        let bucket = &self.0[(address >> 4) % BUCKETS];
        let plan = bucket.get(|key| *key == address, || (address, compile().map(Arc::new)));
        plan.as_ref().map_err(RuleError::clone)
    }
}

impl Default for Cache {
    fn default() -> Self {
        Self(Box::new([const { MemoList::new() }; BUCKETS]))
    }
}

impl Clone for Cache {
    fn clone(&self) -> Self {
        Self::default()
    }
}
