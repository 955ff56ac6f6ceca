//! The rule file's format, in both directions.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::group::Group;
use super::{
    ExampleValue, Field, Item, Presence, Rule, RuleError, RuleSetBuilder, Selector, Unknown,
    Written, carried, suggestion,
};
use crate::messages::flatten;
use crate::text_file::check_version;
use crate::{Map, Value};

type Data = Value<'static>;

const SET_KEYS: [&str; 14] = [
    "version",
    "dialect",
    "strict",
    "deny_warnings",
    "unknown",
    "every_field",
    "message",
    "messages",
    "attributes",
    "types",
    "groups",
    "fields",
    "tag",
    "variants",
];
const FIELD_KEYS: [&str; 12] = [
    "rules",
    "from",
    "label",
    "example",
    "message",
    "messages",
    "unknown",
    "inherit",
    "inherit_except",
    "fields",
    "tag",
    "variants",
];

fn table(data: Data, what: &str) -> Result<Map<'static>, RuleError> {
    match data {
        Value::Map(map) => Ok(map),
        // PHP writes an empty table as an empty list.
        Value::List(list) if list.is_empty() => Ok(Map::default()),
        _ => Err(RuleError::new(format_args!("{what} must be a table"))),
    }
}

fn setting<T: de::DeserializeOwned>(data: Data, key: &str) -> Result<T, RuleError> {
    T::deserialize(crate::value::deserializer::ValueDeserializer::new(data))
        .map_err(|error| RuleError::new(format_args!("`{key}`: {error}")))
}

fn unknown_key(key: &str, known: &[&str]) -> RuleError {
    let near = suggestion(key, known.iter().copied());
    RuleError::new(format_args!(
        "unknown key `{key}` (the keys here are {}){near}",
        known.join(", ")
    ))
}

fn read_fields(data: Data, what: &str) -> Result<Vec<(String, Field)>, RuleError> {
    let read = |(name, data): (std::borrow::Cow<'_, str>, _)| match Field::from_data(data) {
        Ok(field) => Ok((name.into_owned(), field)),
        Err(error) => Err(error.in_field(&name)),
    };
    table(data, what)?.into_iter().map(read).collect()
}

fn write_fields(fields: &[(String, Field)]) -> Result<Data, RuleError> {
    let write = |(name, field): &(String, Field)| {
        Ok((
            name.clone(),
            field.to_data().map_err(|error| error.in_field(name))?,
        ))
    };
    fields
        .iter()
        .map(write)
        .collect::<Result<_, _>>()
        .map(Value::Map)
}

fn read_groups(data: Data) -> Result<Vec<Group>, RuleError> {
    match data {
        Value::List(groups) => groups.into_iter().map(read_group).collect(),
        _ => Err(RuleError::new(
            "`groups` must be a list, as `[[groups]]` is",
        )),
    }
}

fn read_group(data: Data) -> Result<Group, RuleError> {
    let (mut tests, mut fields) = (Vec::new(), Vec::new());
    for (key, data) in table(data, "a group")? {
        match &*key {
            "when_all" | "when_any" => {
                tests.push((key == "when_all", table(data, &format!("`{key}`"))?))
            }
            "fields" => fields = read_fields(data, "`fields`")?,
            _ => return Err(unknown_key(&key, &["when_all", "when_any", "fields"])),
        }
    }
    let Ok([(needs_all, tests)]) = <[_; 1]>::try_from(tests) else {
        return Err(RuleError::new(
            "a group has either `when_all` or `when_any`",
        ));
    };
    let condition = |(path, test): (std::borrow::Cow<'_, str>, _)| match Rule::from_data(test) {
        Ok(test) => Ok((path.into_owned(), test)),
        Err(error) => Err(error.in_field(&path)),
    };
    Ok(Group {
        conditions: tests.into_iter().map(condition).collect::<Result<_, _>>()?,
        needs_all,
        fields,
    })
}

fn write_group(group: &Group) -> Result<Data, RuleError> {
    let tests = group.conditions.iter();
    let tests: Result<_, RuleError> = tests
        .map(|(path, test)| Ok((path.clone(), test.to_data()?)))
        .collect();
    let key = if group.needs_all {
        "when_all"
    } else {
        "when_any"
    };
    let keys = [
        (key, Value::Map(tests?)),
        ("fields", write_fields(&group.fields)?),
    ];
    Ok(Map::from_iter(keys).into())
}

impl RuleSetBuilder {
    pub(crate) fn from_data(data: Data) -> Result<Self, RuleError> {
        let keys = table(data, "a rule file")?;
        if keys.is_empty() {
            return Err(RuleError::new("the rule file is empty"));
        }
        keys.get("version")
            .as_ref()
            .map(check_version)
            .transpose()?;
        let mut set = Self::default();
        for (key, data) in keys {
            match &*key {
                "version" => {}
                "strict" => set.is_strict = setting(data, &key)?,
                "deny_warnings" => set.denies_warnings = setting(data, &key)?,
                "dialect" => set.root.dialect = Some(setting(data, &key)?),
                "attributes" => {
                    set.root.wording.labels = flatten(&table(data, "`attributes`")?.into())?
                }
                "every_field" => set.every_field = Rule::from_data(data)?,
                "groups" => set.groups = read_groups(data)?,
                "types" => set.types = read_fields(data, "`types`")?,
                "unknown" | "message" | "messages" | "fields" | "tag" | "variants" => {
                    set.root.read_key(&key, data)?
                }
                _ => return Err(unknown_key(&key, &SET_KEYS)),
            }
        }
        Ok(set)
    }

    pub(super) fn to_data(&self) -> Result<Data, RuleError> {
        let mut keys = Map::from_iter([("version", 1)]);
        if self.is_strict {
            keys.insert("strict", true);
        }
        if self.denies_warnings {
            keys.insert("deny_warnings", true);
        }
        if let Some(dialect) = &self.root.dialect {
            let name = Value::from_serialize(dialect).map_err(RuleError::new)?;
            keys.insert("dialect", name);
        }
        if !self.root.wording.labels.is_empty() {
            let labels = self.root.wording.labels.iter().cloned();
            keys.insert("attributes", Value::Map(labels.collect()));
        }
        if !self.every_field.items.is_empty() {
            keys.insert("every_field", self.every_field.to_data()?);
        }
        if !self.types.is_empty() {
            keys.insert("types", write_fields(&self.types)?);
        }
        if !self.groups.is_empty() {
            let groups: Result<_, _> = self.groups.iter().map(write_group).collect();
            keys.insert("groups", Value::List(groups?));
        }
        keys.to_mut().extend(self.root.settings()?);
        Ok(keys.into())
    }
}

impl Field {
    fn from_data(data: Data) -> Result<Self, RuleError> {
        let Value::Map(keys) = data else {
            return Rule::from_data(data).map(Self::new);
        };
        let mut field = Self::default();
        for (key, data) in keys {
            field.read_key(&key, data)?;
        }
        Ok(field)
    }

    fn read_key(&mut self, key: &str, data: Data) -> Result<(), RuleError> {
        match key {
            "rules" => self.rule = Rule::from_data(data)?,
            "from" => self.from = Some(setting(data, key)?),
            "label" => self.label = Some(setting(data, key)?),
            "example" => self.example = Some(ExampleValue(data)),
            "message" => self.wording.for_all = Some(setting(data, key)?),
            "messages" => self.wording.by_rule = flatten(&table(data, "`messages`")?.into())?,
            "unknown" => self.unknown = Some(setting::<Unknown>(data, key)?),
            "inherit" => self.skips_every_field = !setting::<bool>(data, key)?,
            "inherit_except" => self.inherit_except = setting(data, key)?,
            "fields" => self.fields = read_fields(data, "`fields`")?,
            "tag" => *self = std::mem::take(self).tag(setting::<String>(data, key)?),
            "variants" => {
                let union = self.union.get_or_insert_default();
                for (name, field) in read_fields(data, "`variants`")? {
                    union.add(name, field);
                }
            }
            _ => {
                let error = unknown_key(key, &FIELD_KEYS);
                let advice =
                    "A dotted path needs quotes in TOML, and a typed step stands in a list";
                return Err(RuleError::new(format_args!(
                    "{}. {advice}",
                    error.cause().trim_end_matches('?')
                )));
            }
        }
        Ok(())
    }

    fn to_data(&self) -> Result<Data, RuleError> {
        let (rule, settings) = (self.rule.to_data()?, self.settings()?);
        if settings.is_empty() {
            return Ok(rule);
        }
        let rules = (!self.rule.items.is_empty()).then(|| ("rules".into(), rule));
        Ok(Value::Map(rules.into_iter().chain(settings).collect()))
    }

    /// Every key but `rules`.
    fn settings(&self) -> Result<Map<'static>, RuleError> {
        let implied = &self.implied;
        if implied.members.is_some()
            || implied.presence != Presence::Unstated
            || !implied.conversion.items.is_empty()
        {
            return Err(RuleError::new(
                "the rules of a Rust type cannot be written to a file",
            ));
        }
        let (messages, left_out) = (&self.wording.by_rule, &self.inherit_except);
        let tag = self.union.as_ref().and_then(|union| match &union.selector {
            Selector::Tag(name) => Some(name.clone()),
            _ => None,
        });
        let variants = self.union.iter().flat_map(|union| union.variants.list());
        let variants: Vec<_> = variants
            .map(|each| (each.name().to_owned(), each.field))
            .collect();
        let keys = [
            ("from", self.from.clone().map(Value::from)),
            ("label", self.label.clone().map(Value::from)),
            ("example", self.example.clone().map(|example| example.0)),
            (
                "unknown",
                self.unknown
                    .and_then(|unknown| Value::from_serialize(&unknown).ok()),
            ),
            ("inherit", self.skips_every_field.then_some(false.into())),
            (
                "inherit_except",
                (!left_out.is_empty()).then(|| Value::List(left_out.iter().cloned().collect())),
            ),
            ("message", self.wording.for_all.clone().map(Value::from)),
            (
                "messages",
                (!messages.is_empty()).then(|| Value::Map(messages.iter().cloned().collect())),
            ),
            (
                "fields",
                Some(write_fields(&self.fields)?).filter(|fields| !fields.is_empty()),
            ),
            ("tag", tag.map(Value::from)),
            (
                "variants",
                Some(write_fields(&variants)?).filter(|_| self.union.is_some()),
            ),
        ];
        Ok(keys
            .into_iter()
            .filter_map(|(key, data)| Some((key, data?)))
            .collect())
    }
}

impl Rule {
    fn from_data(data: Data) -> Result<Self, RuleError> {
        match data {
            Value::Text(text) => Ok(text.into_owned().into()),
            Value::List(steps) => steps.into_iter().map(Self::from_data).collect(),
            Value::Map(keys) => Self::from_step(keys),
            _ => Err(RuleError::new(
                "a rule is a string, a table or a list of these",
            )),
        }
    }

    /// `{ NAME = ARGUMENTS }` or `{ rule = RULE }`, either with an optional `message` and `code`.
    fn from_step(keys: Map<'static>) -> Result<Self, RuleError> {
        let (messages, mut steps): (Vec<_>, Vec<_>) =
            keys.into_iter().partition(|(key, _)| key == "message");
        // Alone, `code` is the name of a filter.
        let code = steps
            .iter()
            .position(|(key, _)| key == "code" && steps.len() > 1);
        let code = code.map(|position| steps.remove(position));
        let mut rule = match (steps.pop(), steps.is_empty()) {
            (Some((key, data)), true) if key == "rule" => Self::from_data(data)?,
            (Some((name, arguments)), true) => {
                Self::of(carried::step_for(&arguments).unwrap_or(Written::Call {
                    name: name.into_owned(),
                    arguments,
                }))
            }
            _ => {
                return Err(RuleError::new(
                    "a step's table holds one filter, or `rule`, and may hold `message` and `code`",
                ));
            }
        };
        if let Some((key, code)) = code {
            rule = rule.code(setting::<String>(code, &key)?);
        }
        match messages.into_iter().next() {
            Some((key, message)) => Ok(rule.message(setting::<String>(message, &key)?)),
            None => Ok(rule),
        }
    }

    fn to_data(&self) -> Result<Data, RuleError> {
        match &self.items[..] {
            [
                Item {
                    written: Written::Text(text),
                    message: None,
                    code: None,
                    ..
                },
            ] => Ok(text.clone().into()),
            items => items
                .iter()
                .map(Item::to_data)
                .collect::<Result<_, _>>()
                .map(Value::List),
        }
    }
}

impl Item {
    fn to_data(&self) -> Result<Data, RuleError> {
        let step = match (&self.written, self.message.as_ref().or(self.code.as_ref())) {
            (Written::Text(text), None) => return Ok(text.clone().into()),
            (Written::Text(text), Some(_)) => ("rule".to_owned(), text.clone().into()),
            (
                Written::Call {
                    name,
                    arguments: Value::Null,
                },
                _,
            ) => (name.clone(), Map::default().into()),
            (Written::Call { name, arguments }, _) => (name.clone(), arguments.clone()),
            (Written::Closure { .. } | Written::Carrying { .. }, _) => {
                let name = self.written.name();
                let is_nested = matches!(self.written, Written::Carrying { .. });
                let what = if is_nested {
                    "a closure within"
                } else {
                    "the closure"
                };
                let stand_in = carried::stand_in(&self.written).ok_or_else(|| {
                    RuleError::new(format_args!(
                        "{what} `{name}` is no data, so it cannot be written out: add it to a registry and use its name"
                    ))
                })?;
                (name.to_owned(), stand_in)
            }
            (Written::Broken(cause), _) => return Err(RuleError::new(cause)),
        };
        let settings = [("message", &self.message), ("code", &self.code)];
        let settings = settings
            .into_iter()
            .filter_map(|(key, text)| Some((key.to_owned(), Value::from(text.clone()?))));
        Ok(Value::Map([step].into_iter().chain(settings).collect()))
    }
}

macro_rules! as_data {
    ($($kind:ty)*) => {$(
        impl Serialize for $kind {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                self.to_data().map_err(ser::Error::custom)?.serialize(serializer)
            }
        }

        impl<'de> Deserialize<'de> for $kind {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                Self::from_data(Value::deserialize(deserializer)?).map_err(de::Error::custom)
            }
        }
    )*};
}

as_data!(Rule Field RuleSetBuilder);
