//! `exists` and `unique`.
//!
//! Neither serializes its arguments into a report, since they would tell the client the names of tables and columns.

use reqsieve_core::plugin::*;

use super::Rows;

/// Laravel's word for an argument that is left out, and for a null column.
const NULL: &str = "NULL";

type Argument = Operand<Literal>;

#[derive(Deserialize, Serialize)]
struct Exists {
    #[serde(skip_serializing)]
    table: String,
    #[serde(skip_serializing)]
    column: Option<String>,
    /// Columns and their values, in turn.
    #[serde(default, skip_serializing)]
    conditions: Vec<Argument>,
    #[serde(skip)]
    search: Search,
}

impl Validator for Exists {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        self.search.defer(value, scope, true)
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        self.search = Search::new(
            &self.table,
            self.column.as_deref(),
            &self.conditions,
            binder,
        )?;
        Ok(())
    }
}

#[derive(Deserialize, Serialize)]
struct Unique {
    #[serde(skip_serializing)]
    table: String,
    #[serde(skip_serializing)]
    column: Option<String>,
    #[serde(skip_serializing)]
    ignored: Option<Argument>,
    #[serde(skip_serializing)]
    id_column: Option<String>,
    /// Columns and their values, in turn.
    #[serde(default, skip_serializing)]
    conditions: Vec<Argument>,
    #[serde(skip)]
    search: Search,
}

impl Validator for Unique {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        self.search.defer(value, scope, false)
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        self.search = Search::new(
            &self.table,
            self.column.as_deref(),
            &self.conditions,
            binder,
        )?;
        let id_column = checked_name(given(self.id_column.as_deref()).unwrap_or("id"))?;
        match &self.ignored {
            None => Ok(()),
            Some(Operand::Field(path)) => {
                self.search
                    .add_field(id_column, path.clone(), Condition::is_not, binder)
            }
            Some(Operand::Given(id)) => match id
                .word()
                .and_then(|word| word.strip_prefix('[')?.strip_suffix(']'))
            {
                Some(path) => {
                    self.search
                        .add_field(id_column, path.into(), Condition::is_not, binder)
                }
                None if id.value().is_null()
                    || id.word().is_some_and(|word| given(Some(word)).is_none()) =>
                {
                    Ok(())
                }
                None => {
                    self.search
                        .fixed
                        .push(Condition::is_not(id_column, id.value().clone()));
                    Ok(())
                }
            },
        }
    }
}

type MakeCondition = fn(&str, Value<'static>) -> Condition;

/// Where to look, with checked names.
#[derive(Default)]
struct Search {
    table: String,
    column: String,
    fixed: Vec<Condition>,
    from_request: Vec<(String, FieldPath, MakeCondition)>,
}

impl Search {
    fn new(
        table: &str,
        column: Option<&str>,
        conditions: &[Argument],
        binder: &mut Binder<'_>,
    ) -> Result<Self, RuleError> {
        binder.needs_database();
        let table = table.trim();
        table
            .splitn(2, '.')
            .try_for_each(|part| checked_name(part).map(drop))?;
        let column = given(column)
            .or(binder.name())
            .ok_or_else(|| RuleError::new("a column is needed, since the value has no name"))?;
        let mut search = Self {
            table: table.to_owned(),
            column: checked_name(column)?.to_owned(),
            ..Self::default()
        };
        for pair in conditions.chunks(2) {
            let [Operand::Given(column), wanted] = pair else {
                return Err(RuleError::new(
                    "each condition is a column and a value, as in `deleted_at,NULL`",
                ));
            };
            let column = column.value().as_str().unwrap_or_default().trim();
            let (column, make): (_, MakeCondition) = match column.strip_prefix('!') {
                Some(column) => (checked_name(column)?, Condition::is_not),
                None => (checked_name(column)?, Condition::is),
            };
            match wanted {
                Operand::Field(path) => search.add_field(column, path.clone(), make, binder)?,
                Operand::Given(wanted) => search.add_fixed(column, wanted, make)?,
            }
        }
        Ok(search)
    }

    fn add_fixed(
        &mut self,
        column: &str,
        wanted: &Literal,
        make: MakeCondition,
    ) -> Result<(), RuleError> {
        let word = wanted.word().unwrap_or_default();
        let condition = make(
            column,
            if word == NULL {
                Value::Null
            } else {
                wanted.value().clone()
            },
        );
        if word != "NOT_NULL" && !word.starts_with('!') {
            self.fixed.push(condition);
            return Ok(());
        }
        if condition.is_negated() {
            return Err(RuleError::new(format_args!(
                "`!{column},{word}` is negated twice"
            )));
        }
        // As SQL's `<>`, `!value` leaves out the rows in which the column is null.
        self.fixed.extend(
            word.strip_prefix('!')
                .map(|unwanted| Condition::is_not(column, unwanted.to_owned().into())),
        );
        self.fixed.push(Condition::is_not(column, Value::Null));
        Ok(())
    }

    fn add_field(
        &mut self,
        column: &str,
        mut path: FieldPath,
        make: MakeCondition,
        binder: &mut Binder<'_>,
    ) -> Result<(), RuleError> {
        binder.field(&mut path)?;
        self.from_request.push((column.to_owned(), path, make));
        Ok(())
    }

    /// Queues a look-up of the value, or of each entry of a list. It passes if finding them equals
    /// `wanted`: true for `exists`, false for `unique`.
    fn defer(&self, value: &Value<'_>, scope: &Scope<'_>, wanted: bool) -> Verdict {
        let values: Vec<_> = match value {
            Value::List(_) => value.entries().map(Value::into_owned).collect(),
            _ => vec![value.view().into_owned()],
        };
        if !values.iter().all(is_scalar) {
            return Err(Fault::case("unfit"));
        }
        if values.is_empty() {
            return Ok(());
        }
        let lookup = Lookup::new(&self.table, &self.column, values);
        let lookup = scope.info().typed_lookup(lookup);
        let mut lookup = self.fixed.iter().cloned().fold(lookup, Lookup::and);
        for (column, path, make) in &self.from_request {
            let other = scope.other(path);
            if !is_scalar(&other) && !other.is_null() {
                return Err(Fault::case("unfit"));
            }
            let condition = make(column, other.into_owned());
            lookup = lookup.and(scope.other_info(path).typed_condition(condition));
        }
        scope.defer(lookup, wanted)
    }
}

fn is_scalar(value: &Value<'_>) -> bool {
    matches!(value.kind(), Some(Kind::Text | Kind::Number | Kind::Bool))
}

/// The argument, unless it is empty or `NULL`, which skip it as in `unique:users,NULL,7`.
fn given(argument: Option<&str>) -> Option<&str> {
    argument
        .map(str::trim)
        .filter(|word| !word.is_empty() && !word.eq_ignore_ascii_case(NULL))
}

fn checked_name(name: &str) -> Result<&str, RuleError> {
    if name.is_empty()
        || !name
            .chars()
            .all(|c| c.is_alphanumeric() || "_$-".contains(c))
    {
        return Err(RuleError::new(format_args!(
            "`{name}` is not the name of a table or column, which is letters, digits, `_`, `$` and `-`"
        )));
    }
    Ok(name)
}

const CASES: &[(&str, &str)] = &[("unfit", "{field} cannot be looked up")];

define_filters! {
    /// A value that is in a column of the database, or a list of such values.
    ///
    /// # Rule arguments
    /// - `table`: The table, whose name may start with a schema and a dot.
    /// - `column`: The column. By default the field's name.
    /// - `conditions`: What a row must meet to count: pairs of a column and a value, `!value`,
    ///   `NULL`, `NOT_NULL` or `{field}`. `!column` negates a pair. By default every row counts. In
    ///   Rust, `exists_among` takes them.
    pub fn exists(table: impl Into<String>, column: impl Into<String>)
        => Rows::of(table).arguments(column.into());
    Filter::validator::<Exists>("exists")
        .takes(Kinds::SCALAR.or(Kinds::LIST))
        .message("{field} does not exist")
        .cases(CASES)
        .examples(&[
            accepts("exists:users,email,deleted_at,NULL", "known@example.com").illustration(),
            rejects("exists:users,email", "new@example.com").illustration(),
        ]);

    /// A value that is not in a column of the database yet.
    ///
    /// # Rule arguments
    /// - `table`: The table, as for `exists`.
    /// - `column`: The column. By default the field's name.
    /// - `ignored`: The id of a row that does not count, such as the one being edited. By default,
    ///   or as `NULL`, there is none.
    /// - `id_column`: The column that holds that id. By default `id`.
    /// - `conditions`: As for `exists`. By default every row counts. In Rust, `unique_among` takes
    ///   them.
    pub fn unique(table: impl Into<String>, column: impl Into<String>)
        => Rows::of(table).arguments(column.into());
    Filter::validator::<Unique>("unique")
        .takes(Kinds::SCALAR.or(Kinds::LIST))
        .message("{field} is already taken")
        .cases(CASES)
        .examples(&[
            accepts("unique:users,email,{local:user_id}", "new@example.com").illustration(),
            rejects("unique:users,email", "known@example.com").illustration(),
        ]);
}
