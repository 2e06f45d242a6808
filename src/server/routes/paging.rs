//! The parameters that page a list of indexes, jobs or collections.

use crate::catalog::Window;
use crate::error::{Result, refuse};

const MOST: u64 = 10_000;

#[derive(serde::Deserialize, utoipa::IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub(super) struct Paging {
    /// The most items to list.
    #[param(default = 100, maximum = 10_000)]
    limit: Option<u64>,
    /// The items to skip.
    #[param(default = 0)]
    offset: Option<u64>,
}

impl Paging {
    pub(super) fn window(&self) -> Result<Window> {
        let limit = self.limit.unwrap_or(100);
        if limit > MOST {
            refuse!(InvalidParameter, "parameter limit: {limit} is more than {MOST}; ask for the rest with offset");
        }
        Ok(Window { limit: limit as i64, offset: self.offset.unwrap_or(0).try_into().unwrap_or(i64::MAX) })
    }
}
