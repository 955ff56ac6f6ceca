//! Casts a client's values to a column's type.
//!
//! One failed cast would fail the whole query. So a value that the type cannot hold is replaced
//! by null beforehand, which equals nothing.

use reqsieve_core::plugin::{DatabaseError, Number, TypedValue, Value};
use sqlx::Connection;
use sqlx::postgres::PgConnection;

use super::QUOTE;
use crate::database::sql;

/// A column's type, as SQL names it.
pub(super) struct ColumnType {
    pub(super) name: String,
    /// With its length or precision, as in `timestamp(0) with time zone`.
    pub(super) with_modifier: String,
}

/// A value to look for, and what its field's Rust type makes of it.
type Wanted<'v> = (&'v Value<'static>, Option<TypedValue>);

/// Values that are ready to be compared with a column.
pub(super) struct Comparison {
    cast: Cast,
    /// Each is null, or text on which the cast succeeds.
    pub(super) values: Vec<Option<String>>,
}

enum Cast {
    /// The value is cast to this type.
    Value(&'static str),
    /// The column is cast too. That costs nothing where it has the type already, and a domain
    /// over an enum has no `=` without it.
    Both(String),
}

impl Comparison {
    /// Values for the most common types are checked here, which saves asking the server.
    pub(super) async fn new(
        connection: &mut PgConnection,
        column_type: &ColumnType,
        values: &[Wanted<'_>],
    ) -> Result<Self, DatabaseError> {
        let (cast, spell): (_, fn(&Value<'_>) -> _) = match column_type.name.as_str() {
            "smallint" | "integer" | "bigint" => ("int8", as_integer),
            "numeric" => ("numeric", as_numeric),
            "boolean" => ("bool", |value| value.to_bool().map(|flag| flag.to_string())),
            "uuid" => ("uuid", as_uuid),
            "text" | "character varying" => ("text", as_text),
            "bpchar" => ("bpchar", as_text),
            "citext" => ("citext", as_text),
            _ => return Self::checked_by_server(connection, column_type, values).await,
        };
        Ok(Self {
            cast: Cast::Value(cast),
            values: values.iter().map(|(value, _)| spell(value)).collect(),
        })
    }

    /// Only the server knows what an `inet`, a time or an extension's type can hold. A `DO` block
    /// can catch a failed cast but has no parameters or result, so settings that last for one
    /// transaction carry both.
    async fn checked_by_server(
        connection: &mut PgConnection,
        column_type: &ColumnType,
        values: &[Wanted<'_>],
    ) -> Result<Self, DatabaseError> {
        let (mut type_name, mut texts) = (&column_type.name, Vec::new());
        for (value, typed) in values {
            let time = typed.as_ref().and_then(as_time);
            // A typed time is rounded as it would be when it is stored.
            if time.is_some() {
                type_name = &column_type.with_modifier;
            }
            texts.push(time.or_else(|| as_text(value)));
        }
        let mut transaction = connection.begin().await?;
        sqlx::query(
            "SELECT set_config('reqsieve.type', $1, true), \
                    set_config('reqsieve.texts', $2::text[]::text, true) IS NULL",
        )
        .bind(type_name)
        .bind(texts)
        .execute(&mut *transaction)
        .await?;
        sqlx::query(include_str!("try_casts.sql"))
            .execute(&mut *transaction)
            .await?;
        let (name, values) = sqlx::query_as(
            "SELECT current_setting('reqsieve.type'), current_setting('reqsieve.texts')::text[]",
        )
        .fetch_one(&mut *transaction)
        .await?;
        transaction.commit().await?;
        Ok(Self {
            cast: Cast::Both(name),
            values,
        })
    }

    /// SQL that compares the column with `text`, an expression that gives one of the values.
    pub(super) fn equals(&self, column: &str, text: &str) -> String {
        let column = QUOTE.column(column);
        match &self.cast {
            Cast::Value(name) => format!("{column} = {text}::{name}"),
            // `format_type` has quoted the name.
            Cast::Both(name) => format!("{column}::{name} = {text}::{name}"),
        }
    }
}

fn as_text(value: &Value<'_>) -> Option<String> {
    let text = sql::spelling(value)?;
    (!text.contains('\0')).then(|| text.into_owned())
}

fn as_time(typed: &TypedValue) -> Option<String> {
    let time = sql::server_time(typed)?;
    Some(match typed {
        TypedValue::Instant { .. } => time + "Z",
        _ => time,
    })
}

// PostgreSQL reads a number with white space around it.
fn as_integer(value: &Value<'_>) -> Option<String> {
    let integer = Number::parse(sql::spelling(value)?.trim_ascii())?.as_i64()?;
    Some(integer.to_string())
}

fn as_numeric(value: &Value<'_>) -> Option<String> {
    let text = sql::spelling(value)?;
    let number = Number::parse(text.trim_ascii())?.spelling().into_owned();
    fits_numeric(&number).then_some(number)
}

fn as_uuid(value: &Value<'_>) -> Option<String> {
    let text = sql::spelling(value)?;
    let in_braces = text
        .strip_prefix('{')
        .and_then(|rest| rest.strip_suffix('}'));
    let groups: Vec<_> = in_braces.unwrap_or(&text).split('-').collect();
    // PostgreSQL allows a hyphen only between groups of four digits.
    let is_whole = |group: &&str| !group.is_empty() && group.len().is_multiple_of(4);
    let hex = groups.concat();
    let is_hex = hex.len() == 32 && hex.bytes().all(|byte| byte.is_ascii_hexdigit());
    (is_hex && groups.iter().all(is_whole)).then_some(hex)
}

/// Whether a number stays well within the 16,383 decimal places that `numeric` can hold.
fn fits_numeric(number: &str) -> bool {
    const MAX_DIGITS: u16 = 1000;
    let (digits, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
    digits.len() <= MAX_DIGITS.into()
        && exponent
            .parse::<i16>()
            .is_ok_and(|exponent| exponent.unsigned_abs() < MAX_DIGITS)
}
