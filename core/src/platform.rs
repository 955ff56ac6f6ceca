//! What differs between targets.

/// False on `wasm32-unknown-unknown`. There the standard library panics when it is asked for the
/// time, the environment's variables or the temporary folder.
pub const HAS_OPERATING_SYSTEM: bool = !cfg!(all(target_family = "wasm", target_os = "unknown"));
