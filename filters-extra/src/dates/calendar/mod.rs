//! Reading dates and calculating with them. Nothing here depends on filters.

mod clock;
mod cursor;
mod free_form;
mod moment;
mod names;
mod php;
mod relative;
mod zone;

pub(super) use cursor::Cursor;
pub(super) use free_form::{has_year_last, read_date, read_rfc3339, read_time_of_day};
pub(super) use moment::{Instant, Moment};
pub(super) use names::{MONTHS, WEEKDAYS, abbreviate, day_suffix};
pub(super) use php::read_date_as_php;
pub(super) use relative::Relative;
pub(super) use zone::{Zone, find_time_zone, read_offset, time_zones};
