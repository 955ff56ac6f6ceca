//! Reads `#[sieve(...)]`.

use proc_macro2::TokenTree;
use syn::ext::IdentExt;
use syn::parse::discouraged::Speculative;
use syn::parse::{Parse, ParseStream};
use syn::{Error, Expr, Ident, LitStr, Path, Result, Token, parenthesized, token};

use super::{Attributes, Case, Filter, ReadAs, RustDefault, Setting, Step};

/// Moves past the next comma, or to the end.
fn skip_item(input: ParseStream<'_>) -> Result<()> {
    while !input.is_empty() && input.parse::<Option<Token![,]>>()?.is_none() {
        input.parse::<TokenTree>()?;
    }
    Ok(())
}

fn once<T>(slot: &mut Option<T>, name: &Ident, value: T) -> Result<()> {
    match slot.replace(value) {
        Some(_) => Err(Error::new(name.span(), format!("`{name}` is given twice"))),
        None => Ok(()),
    }
}

impl Attributes {
    pub(super) fn parse_sieve(&mut self, input: ParseStream<'_>) -> Result<()> {
        self.parse_items(input, Self::parse_item)
    }

    /// Reads a list with commas. An item that is wrong leaves its error, and is skipped.
    fn parse_items(
        &mut self,
        input: ParseStream<'_>,
        parse: fn(&mut Self, ParseStream<'_>) -> Result<()>,
    ) -> Result<()> {
        while !input.is_empty() {
            let ahead = input.fork();
            match parse(self, &ahead) {
                Ok(()) => {
                    input.advance_to(&ahead);
                    if !input.is_empty() && !input.peek(Token![,]) {
                        self.errors.push(input.error("expected `,`"));
                    }
                }
                Err(error) => self.errors.push(error),
            }
            skip_item(input)?;
        }
        Ok(())
    }

    fn parse_item(&mut self, input: ParseStream<'_>) -> Result<()> {
        super::other_crates::refuse(input)?;
        let ahead = input.fork();
        let name = Ident::parse_any(&ahead).ok();
        let is_bare = ahead.is_empty() || ahead.peek(Token![,]);
        let word = name.as_ref().map(Ident::to_string).unwrap_or_default();
        let parse = match word.as_str() {
            _ if name.is_some() && ahead.peek(Token![=]) => Self::parse_assignment,
            "default" | "flatten" | "from_str" | "serde" | "show_error" | "skip" | "strict"
            | "utoipa"
                if is_bare =>
            {
                Self::parse_flag
            }
            "each" | "keys" | "messages" if ahead.peek(token::Paren) => Self::parse_list,
            "in" => return Err(input.error("`in` is a keyword: write `one_of([...])`")),
            _ => {
                let filter: Filter = input.parse()?;
                self.written.push((Setting::Step, filter.name()));
                self.steps.push(Step::Filter(filter));
                return Ok(());
            }
        };
        let name = Ident::parse_any(input)?;
        let setting = parse(self, &name, input)?;
        self.note(setting, &name);
        Ok(())
    }

    fn parse_flag(&mut self, name: &Ident, _: ParseStream<'_>) -> Result<Setting> {
        let (flag, setting) = match name.to_string().as_str() {
            "flatten" => (&mut self.flatten, Setting::Flatten),
            "from_str" => {
                return once(&mut self.read_as, name, ReadAs::FromStr).map(|()| Setting::ReadAs);
            }
            "serde" => {
                return once(&mut self.read_as, name, ReadAs::Serde).map(|()| Setting::ReadAs);
            }
            "show_error" => (&mut self.shows_error, Setting::ReadAs),
            "skip" => (&mut self.skip, Setting::Skip),
            "strict" => (&mut self.is_strict, Setting::OfAnyType),
            "utoipa" => (&mut self.utoipa, Setting::OfAnyType),
            _ => {
                return once(&mut self.default, name, RustDefault::Trait)
                    .map(|()| Setting::Default);
            }
        };
        *flag = true;
        Ok(setting)
    }

    fn parse_list(&mut self, name: &Ident, input: ParseStream<'_>) -> Result<Setting> {
        let list;
        parenthesized!(list in input);
        if name == "messages" {
            self.parse_items(&list, Self::parse_message)?;
            return Ok(Setting::Messages);
        }
        if name == "keys" {
            let mut keys = Self::default();
            keys.parse_sieve(&list)?;
            self.errors
                .extend(keys.errors_allowing(&[Setting::Step], "within `keys`"));
            if keys.each.is_some() || !keys.keys.is_empty() {
                return Err(Error::new(
                    name.span(),
                    "a key is text, which has no entries",
                ));
            }
            self.keys.extend(keys.steps);
            return Ok(Setting::Step);
        }
        let each = self.each.get_or_insert_default();
        each.parse_sieve(&list)?;
        self.errors.extend(each.errors_allowing(
            &[Setting::Step, Setting::Wording, Setting::Messages],
            "within `each`: put it on the field, or on a newtype for the entries",
        ));
        Ok(Setting::Step)
    }

    fn parse_message(&mut self, input: ParseStream<'_>) -> Result<()> {
        let code = if input.peek(LitStr) {
            input.parse::<LitStr>()?.value()
        } else {
            Ident::parse_any(input)?.unraw().to_string()
        };
        input.parse::<Token![=]>()?;
        // The one constructor that cannot have its filter's name.
        let code = if code == "one_of" {
            "in".to_owned()
        } else {
            code
        };
        self.messages.push((code, input.parse()?));
        Ok(())
    }

    fn parse_assignment(&mut self, name: &Ident, input: ParseStream<'_>) -> Result<Setting> {
        input.parse::<Token![=]>()?;
        match name.to_string().as_str() {
            "rule" => self.steps.push(Step::Rule(input.parse()?)),
            "default" => self.steps.push(Step::Default(name.span(), input.parse()?)),
            _ => return self.parse_setting(name, input),
        }
        Ok(Setting::Step)
    }

    fn parse_setting(&mut self, name: &Ident, input: ParseStream<'_>) -> Result<Setting> {
        let (stored, setting) = match name.to_string().as_str() {
            "from" => (once(&mut self.from, name, input.parse()?), Setting::From),
            "label" => (
                once(&mut self.label, name, input.parse()?),
                Setting::Wording,
            ),
            "example" => (
                once(&mut self.example, name, input.parse()?),
                Setting::Wording,
            ),
            "message" => (
                once(&mut self.message, name, input.parse()?),
                Setting::Wording,
            ),
            "rename" => (
                once(&mut self.rename, name, input.parse()?),
                Setting::Rename,
            ),
            "rename_all" => (
                once(&mut self.rename_all, name, Case::named(&input.parse()?)?),
                Setting::RenameAll,
            ),
            "unknown" => (
                once(&mut self.rejects_unknown, name, rejects(&input.parse()?)?),
                Setting::Unknown,
            ),
            "crate" => (
                once(&mut self.krate, name, unquoted::<Path>(input)?),
                Setting::Crate,
            ),
            "dialect" => {
                let dialect: LitStr = input.parse()?;
                self.is_laravel = dialect.value() == "laravel";
                let unknown = || Error::new(dialect.span(), "the only dialect is \"laravel\"");
                (
                    self.is_laravel.then_some(()).ok_or_else(unknown),
                    Setting::Dialect,
                )
            }
            "check" => {
                self.checks.push(unquoted::<Expr>(input)?);
                (Ok(()), Setting::Check)
            }
            "async_check" => {
                self.async_checks.push(unquoted::<Expr>(input)?);
                (Ok(()), Setting::Check)
            }
            _ => {
                let cause = format!(
                    "`{name}` is no setting of `sieve`; a filter takes its arguments in parentheses: `{name}(...)`"
                );
                return Err(Error::new(name.span(), cause));
            }
        };
        stored.map(|()| setting)
    }
}

/// Code, which may stand in quotes as serde has it.
fn unquoted<T: Parse>(input: ParseStream<'_>) -> Result<T> {
    if input.peek(LitStr) {
        input.parse::<LitStr>()?.parse()
    } else {
        input.parse()
    }
}

fn rejects(policy: &LitStr) -> Result<bool> {
    match policy.value().as_str() {
        "reject" => Ok(true),
        "drop" => Ok(false),
        _ => Err(Error::new(
            policy.span(),
            "expected \"drop\" or \"reject\": a struct has no room to keep unknown fields",
        )),
    }
}
