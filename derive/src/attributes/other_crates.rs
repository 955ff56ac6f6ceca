//! Knows validator's and garde's spellings, so that the compile error can show ours.
//!
//! It objects only to what could not compile anyway: a name that is not a filter, or one of our
//! filters with arguments that it does not take.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Error, Expr, Ident, LitStr, Result, Token, parenthesized, token};

/// Fails if the next item of a `#[sieve(...)]` is validator's or garde's. It consumes nothing.
pub(super) fn refuse(input: ParseStream<'_>) -> Result<()> {
    let Ok(item) = input.fork().parse::<Item>() else {
        return Ok(());
    };
    let advice = match item.ours() {
        None => return Ok(()),
        Some(Ours::Spelt(steps)) => format!("write `{}`{}", steps.join(", "), item.remarks()),
        Some(Ours::Advice(advice)) => advice,
    };
    let cause = format!(
        "this `{}` is validator's or garde's spelling: {advice}",
        item.name
    );
    Err(Error::new(item.name.span(), cause))
}

/// `name`, `name = value` or `name(arguments)`. The second counts as the third.
struct Item {
    name: Ident,
    arguments: Vec<Argument>,
}

/// `key = value`, or only a value.
struct Argument {
    key: Option<Ident>,
    value: TokenStream,
}

enum Ours {
    Spelt(Vec<String>),
    Advice(String),
}

impl Parse for Item {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let name = Ident::parse_any(input)?;
        let arguments = if input.peek(token::Paren) {
            let list;
            parenthesized!(list in input);
            Punctuated::<Argument, Token![,]>::parse_terminated(&list)?
                .into_iter()
                .collect()
        } else if input.parse::<Option<Token![=]>>()?.is_some() {
            vec![input.parse()?]
        } else {
            Vec::new()
        };
        // Anything longer, such as `range::mine()`, is the user's own.
        match input.is_empty() || input.peek(Token![,]) {
            true => Ok(Self { name, arguments }),
            false => Err(input.error("expected a comma")),
        }
    }
}

impl Parse for Argument {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let has_key =
            input.peek(Ident::peek_any) && input.peek2(Token![=]) && !input.peek2(Token![==]);
        let key = has_key.then(|| Ident::parse_any(input)).transpose()?;
        if has_key {
            input.parse::<Token![=]>()?;
        }
        let value = match input.fork().parse::<Expr>() {
            Ok(_) => input.parse::<Expr>()?.into_token_stream(),
            // garde's `if(...)` is not an expression.
            Err(_) => TokenStream::from_iter([input.parse::<TokenTree>()?, input.parse()?]),
        };
        Ok(Self { key, value })
    }
}

impl Item {
    /// What reqsieve has for this item, unless the item is reqsieve's own.
    fn ours(&self) -> Option<Ours> {
        let advice = |text: &str| Some(Ours::Advice(text.to_owned()));
        let has_keys = self.arguments.iter().any(|argument| argument.key.is_some());
        let has_text = self.first("").is_some_and(|first| literal(first).is_some());
        let shown = |key| self.first(key).map_or_else(|| "...".to_owned(), show);
        let code = |key| self.first(key).map_or_else(|| "...".to_owned(), unquoted);

        let name = self.name.to_string();
        let steps = match name.as_str() {
            "length" if has_keys => return Some(self.length()),
            "range" => self.range(),
            "email" | "url" | "credit_card" | "required" if has_keys => vec![name],
            "ip" if self.has("v4") => vec!["ipv4".to_owned()],
            "ip" if self.has("v6") => vec!["ipv6".to_owned()],
            "ip" if has_keys => vec![name],
            "alphanumeric" => vec!["alpha_num".to_owned()],
            "phone_number" => vec!["phone".to_owned()],
            "non_control_character" => vec![r#"not_regex(r"/\p{Cc}/u")"#.to_owned()],
            "contains" if has_keys || has_text => {
                vec![format!("contains_text({})", shown("pattern"))]
            }
            "does_not_contain" => vec![format!("not(contains_text({}))", shown("pattern"))],
            "prefix" => vec![format!("starts_with([{}])", shown(""))],
            "suffix" => vec![format!("ends_with([{}])", shown(""))],
            "must_match" | "matches" => vec![format!("same({:?})", code("other"))],
            "pattern" => vec![Self::regex(&literal(self.first("")?)?)],
            "regex" if has_keys => vec![format!(
                "pattern(&{})",
                code("path").trim_start_matches('*')
            )],
            "inner" => vec![format!("each({})", self.inner_steps().join(", "))],
            "custom" | "schema" => {
                return Some(Ours::Spelt(vec![format!("check = {}", code("function"))]));
            }
            "nested" | "dive" => {
                return advice(
                    "remove it, since a field whose type derives `Sieve` is always checked",
                );
            }
            "allow_unvalidated" => return advice("remove it, since a field needs no attribute"),
            "transparent" => {
                return advice("remove it, since a newtype is always read as its field");
            }
            "if" => {
                return advice(
                    "write `when(\"other_field\", test, filters)`, as in `when(\"is_admin\", accepted, min_length(8))`",
                );
            }
            "context" | "use_context" | "mutable" => {
                return advice(
                    "put the values in the `local` namespace, and name them in a rule, as in `rule = \"max:{local:limit}\"`",
                );
            }
            "code" => {
                return advice(
                    "give the code to a filter, as in `email.code(\"bad_address\")`; a `check` function sets its own with `Fault::code`",
                );
            }
            "adapt" => {
                return advice("name your own filter by its path, as in `my_filters::slug()`");
            }
            _ => return None,
        };
        Some(self.with_wording(steps))
    }

    fn length(&self) -> Ours {
        if self.has("utf16") {
            let advice = "no filter counts UTF-16 units: use `check = function`, or `min_length` and `max_length` for characters";
            return Ours::Advice(advice.to_owned());
        }
        let units = [("bytes", "Bytes"), ("graphemes", "Graphemes")];
        let steps = match units.into_iter().find(|(word, _)| self.has(word)) {
            Some((_, unit)) => {
                let steps = self.calls(LENGTHS).into_iter();
                steps
                    .map(|step| format!("{step}.unit(LengthUnit::{unit})"))
                    .collect()
            }
            None => self
                .between()
                .map_or_else(|| self.calls(LENGTHS), |step| vec![step]),
        };
        self.with_wording(or_example(steps))
    }

    fn range(&self) -> Vec<String> {
        let steps = self
            .between()
            .map_or_else(|| self.calls(RANGES), |step| vec![step]);
        or_example(steps)
    }

    fn between(&self) -> Option<String> {
        let (min, max) = (self.get("min")?, self.get("max")?);
        Some(format!("between({}, {})", unquoted(min), unquoted(max)))
    }

    /// A call of a filter for each of these keys that is given.
    fn calls(&self, filters: &[(&str, &str)]) -> Vec<String> {
        let call =
            |(key, filter): &(&str, &str)| Some(format!("{filter}({})", unquoted(self.get(key)?)));
        filters.iter().filter_map(call).collect()
    }

    /// Our patterns have delimiters, and need `u` to know Unicode as the `regex` crate does.
    fn regex(pattern: &str) -> String {
        let delimiter = "/~%!@"
            .chars()
            .find(|mark| !pattern.contains(*mark))
            .unwrap_or('\u{1}');
        let delimited = format!("{delimiter}{pattern}{delimiter}u");
        match delimited.contains(|letter: char| letter == '"' || letter.is_control()) {
            true => format!("regex({delimited:?})"),
            false => format!("regex(r\"{delimited}\")"),
        }
    }

    fn inner_steps(&self) -> Vec<String> {
        let ours =
            |argument: &Argument| match syn::parse2::<Self>(argument.value.clone()).ok()?.ours()? {
                Ours::Spelt(steps) => Some(steps.join(", ")),
                Ours::Advice(_) => None,
            };
        let step = |argument| ours(argument).unwrap_or_else(|| show(&argument.value));
        self.arguments.iter().map(step).collect()
    }

    fn with_wording(&self, steps: Vec<String>) -> Ours {
        let method = |name| Some(format!(".{name}({})", show(self.get(name)?)));
        let methods: String = ["message", "code"].into_iter().filter_map(method).collect();
        Ours::Spelt(steps.into_iter().map(|step| step + &methods).collect())
    }

    /// What else the user must know to follow the advice.
    fn remarks(&self) -> String {
        let mut remarks = String::from(match self.name.to_string().as_str() {
            "custom" => ", with a `fn(&FieldType) -> Verdict`",
            "schema" => ", with a `fn(&Self) -> Result<(), Blame>`",
            "must_match" | "matches" => ", with the name that the client sends",
            "inner" => "; the filters of an `Option` need no wrapper",
            "phone_number" => ", which needs the cargo feature `phone`",
            _ => "",
        });
        let is_check = self.name == "custom" || self.name == "schema";
        if is_check && self.get("code").is_some() {
            remarks += "; it sets its code with `Fault::code`";
        }
        remarks
    }

    fn get(&self, key: &str) -> Option<&TokenStream> {
        let has_key = |argument: &&Argument| argument.key.as_ref().is_some_and(|own| own == key);
        Some(&self.arguments.iter().find(has_key)?.value)
    }

    /// The value of this key, or else the first that has no key.
    fn first(&self, key: &str) -> Option<&TokenStream> {
        let unnamed = self
            .arguments
            .iter()
            .find(|argument| argument.key.is_none());
        self.get(key).or(unnamed.map(|argument| &argument.value))
    }

    /// Whether a flag is on, as in `ip(v4)` and `ip(v4 = true)`.
    fn has(&self, flag: &str) -> bool {
        self.arguments.iter().any(|argument| match &argument.key {
            Some(key) => key == flag && argument.value.to_string() == "true",
            None => argument.value.to_string() == flag,
        })
    }
}

/// Their keys, and our filters.
const LENGTHS: &[(&str, &str)] = &[
    ("min", "min_length"),
    ("max", "max_length"),
    ("equal", "length"),
];
const RANGES: &[(&str, &str)] = &[
    ("min", "min"),
    ("exclusive_min", "gt"),
    ("max", "max"),
    ("exclusive_max", "lt"),
    ("equal", "size"),
];

/// For a `length` or a `range` without a bound that is known here.
fn or_example(steps: Vec<String>) -> Vec<String> {
    if steps.is_empty() {
        vec!["between(MIN, MAX)".to_owned()]
    } else {
        steps
    }
}

fn literal(tokens: &TokenStream) -> Option<String> {
    syn::parse2::<LitStr>(tokens.clone())
        .ok()
        .map(|text| text.value())
}

/// validator lets code stand in quotes.
fn unquoted(tokens: &TokenStream) -> String {
    literal(tokens).unwrap_or_else(|| show(tokens))
}

/// Tokens much as a person writes them. `to_string` would give `- 1` and `i32 :: MAX`.
fn show(tokens: &TokenStream) -> String {
    let (mut text, mut follows_word) = (String::new(), false);
    for token in tokens.clone() {
        let is_word = matches!(token, TokenTree::Ident(_) | TokenTree::Literal(_));
        match &token {
            TokenTree::Group(group) => {
                let (open, close) = match group.delimiter() {
                    Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::Brace => ("{", "}"),
                    Delimiter::None => ("", ""),
                };
                text += &format!("{open}{}{close}", show(&group.stream()));
            }
            TokenTree::Punct(mark) if mark.as_char() == ',' => text += ", ",
            _ if is_word && follows_word => text += &format!(" {token}"),
            _ => text += &token.to_string(),
        }
        follows_word = is_word;
    }
    text
}

#[cfg(test)]
mod tests {
    use syn::parse::Parser;

    use crate::attributes::Attributes;

    fn error(attribute: &str) -> Option<String> {
        let attributes = syn::Attribute::parse_outer.parse_str(&format!("#[sieve({attribute})]"));
        let errors = Attributes::of_member(&attributes.unwrap()).errors;
        Some(errors.first()?.to_string())
    }

    #[test]
    fn the_error_shows_our_spelling_with_the_users_values() {
        for (theirs, ours) in [
            ("length(min = 1, max = 20)", "between(1, 20)"),
            ("trim, length(max = 20)", "max_length(20)"),
            (r#"length(min = "MIN")"#, "min_length(MIN)"),
            ("length(equal = 4)", "length(4)"),
            ("length(chars, min = 2)", "min_length(2)"),
            (
                "length(bytes, min = 1, max = 9)",
                "min_length(1).unit(LengthUnit::Bytes), max_length(9).unit(LengthUnit::Bytes)",
            ),
            (
                r#"length(min = 8, message = "too short")"#,
                r#"min_length(8).message("too short")"#,
            ),
            ("range(min = 1)", "min(1)"),
            (
                "range(min = -1.5, max = i32::MAX)",
                "between(-1.5, i32::MAX)",
            ),
            (
                "range(exclusive_min = 0, max = 2 * LIMIT)",
                "gt(0), max(2*LIMIT)",
            ),
            ("range(equal = 3)", "size(3)"),
            (
                r#"custom(function = "checks::name")"#,
                "check = checks::name",
            ),
            ("custom(is_even)", "check = is_even"),
            (r#"custom = "old""#, "check = old"),
            (
                "schema(function = whole, skip_on_field_errors = false)",
                "check = whole",
            ),
            (r#"must_match(other = "again")"#, r#"same("again")"#),
            ("matches(again)", r#"same("again")"#),
            (
                "inner(ascii, length(min = 1))",
                "each(ascii, min_length(1))",
            ),
            ("inner(inner(range(max = 5)))", "each(each(max(5)))"),
            ("each(range(max = 5))", "max(5)"),
            (r#"pattern(r"^\d+$")"#, r#"regex(r"/^\d+$/u")"#),
            (r#"pattern("a/b")"#, r#"regex(r"~a/b~u")"#),
            (r#"pattern("\"")"#, r#"regex("/\"/u")"#),
            ("regex(path = *NAME)", "pattern(&NAME)"),
            (r#"email(message = "no")"#, r#"email.message("no")"#),
            (r#"url(code = "link")"#, r#"url.code("link")"#),
            ("ip(v4)", "ipv4"),
            ("ip(v6 = true)", "ipv6"),
            (r#"contains("@")"#, r#"contains_text("@")"#),
            (r#"contains(pattern = "@")"#, r#"contains_text("@")"#),
            (r#"does_not_contain = "@""#, r#"not(contains_text("@"))"#),
            (r#"prefix("a")"#, r#"starts_with(["a"])"#),
            (r#"suffix("z")"#, r#"ends_with(["z"])"#),
            ("alphanumeric", "alpha_num"),
            ("phone_number", "phone"),
            ("non_control_character", r#"not_regex(r"/\p{Cc}/u")"#),
        ] {
            let error = error(theirs).unwrap_or_default();
            assert!(
                error.contains(&format!("write `{ours}`")),
                "{theirs}: {error}"
            );
        }
        assert_eq!(
            error("range(min = 1)").unwrap(),
            "this `range` is validator's or garde's spelling: write `min(1)`"
        );
    }

    #[test]
    fn what_has_no_spelling_gets_advice() {
        for (theirs, advice) in [
            ("nested", "always checked"),
            ("dive(self.limits)", "always checked"),
            ("if(cond = self.is_admin, ascii)", "`when("),
            ("context(Config as config)", "`local` namespace"),
            ("length(utf16, max = 3)", "UTF-16"),
            (r#"custom(function = even, code = "odd")"#, "`Fault::code`"),
        ] {
            let error = error(theirs).unwrap_or_default();
            assert!(error.contains(advice), "{theirs}: {error}");
        }
    }

    #[test]
    fn our_own_spellings_are_left_alone() {
        for ours in [
            "length(4), length(SIZE), length(if WIDE { 8 } else { 4 })",
            "length(usize::from(A == B)), length(4).unit(LengthUnit::Bytes)",
            r#"email, email(), email.message("no"), url, ip, required, credit_card, ascii"#,
            r#"contains(["a"]), contains(NEEDED), regex("/a/"), regex(PATTERN), pattern(&NAME)"#,
            "range::mine(), self::pattern(1), mine::custom(f), crate::nested",
            r#"rename = "a", message = "b", skip"#,
            r#"messages(range = "a", length = "b", pattern = "c")"#,
        ] {
            assert_eq!(error(ours), None, "{ours}");
        }
    }
}
