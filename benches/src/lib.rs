//! The workloads and contestants of the benchmarks. `docs/performance.md` has the method.

pub mod contestants;
pub mod dice;
mod floor;
pub mod models;
pub mod router;
pub mod timing;
pub mod workloads;
