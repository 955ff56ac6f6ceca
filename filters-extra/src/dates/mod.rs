//! Dates, times, durations and time zones.

mod calendar;
mod compare;
pub use self::compare::*;
mod date;
pub use self::date::*;
mod date_format;
pub use self::date_format::*;
mod duration;
pub use self::duration::*;
mod format;
mod timezone;
pub use self::timezone::*;
