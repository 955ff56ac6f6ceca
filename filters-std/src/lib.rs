//! The everyday and PHP-compatible filters of reqsieve.

mod arguments;
mod combine;
mod compare;
mod formats;
mod laravel;
mod lists;
mod php;
mod presence;
mod sanitizers;
mod size;
mod text;
mod types;

pub use combine::*;
pub use compare::*;
pub use formats::*;
pub use lists::*;
pub use php::*;
pub use presence::*;
pub use sanitizers::*;
pub use size::*;
pub use text::*;
pub use types::*;

reqsieve_core::all_built_in!();
reqsieve_core::translations!("de", include_str!("../messages/de.toml"));
reqsieve_core::translations!("es", include_str!("../messages/es.toml"));
reqsieve_core::translations!("fr", include_str!("../messages/fr.toml"));
reqsieve_core::translations!("it", include_str!("../messages/it.toml"));
reqsieve_core::translations!("zh", include_str!("../messages/zh.toml"));
