//! The filters of reqsieve that need heavy dependencies, one cargo feature a group.
//!
//! Applications turn these features on in the `reqsieve` crate, which re-exports everything here.
//!
//! | Feature | Filters for |
//! |---|---|
//! | `dates` | Dates, times, durations and time zones |
//! | `files` | Uploads, and paths on the server |
//! | `html` | HTML that users write |
//! | `text` | Text that needs Unicode's tables |
//! | `phone` | Phone numbers |
//! | `codes` | Codes and numbers that a standard defines |
//! | `database` | Look-ups in any [`Database`](reqsieve_core::plugin::Database) |
//! | `sqlite`, `postgres`, `mysql` | `database`, and an implementation on a pool of sqlx |

#[cfg(feature = "codes")]
mod codes;
#[cfg(feature = "database")]
mod database;
#[cfg(feature = "dates")]
mod dates;
#[cfg(feature = "files")]
mod files;
#[cfg(feature = "html")]
mod html;
#[cfg(feature = "phone")]
mod phone;
#[cfg(feature = "text")]
mod text;

#[cfg(feature = "codes")]
pub use codes::*;
#[cfg(feature = "database")]
pub use database::*;
#[cfg(feature = "dates")]
pub use dates::*;
#[cfg(feature = "files")]
pub use files::*;
#[cfg(feature = "html")]
pub use html::*;
#[cfg(feature = "phone")]
pub use phone::*;
#[cfg(feature = "text")]
pub use text::*;

reqsieve_core::all_built_in!("reqsieve-filters-extra");
reqsieve_core::built_in_translations!("de", "es", "fr", "it", "zh");
