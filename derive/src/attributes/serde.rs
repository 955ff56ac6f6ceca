//! Reads what `#[serde(...)]` says about deserializing.

use proc_macro2::TokenTree;
use syn::meta::ParseNestedMeta;
use syn::{ExprPath, LitStr, Result, Token};

use super::{Attributes, Case, ReadAs, RustDefault, Setting};

/// These say nothing about what is read.
const HARMLESS: &[&str] = &[
    "borrow",
    "bound",
    "crate",
    "expecting",
    "getter",
    "into",
    "skip_serializing",
    "skip_serializing_if",
];

impl Attributes {
    /// Looks only for `from` and `try_from`.
    pub(super) fn parse_conversion(&mut self, meta: &ParseNestedMeta<'_>) -> Result<()> {
        if self.read_as.is_some() || !(meta.path.is_ident("from") || meta.path.is_ident("try_from"))
        {
            return pass_over(meta);
        }
        self.read_as = Some(ReadAs::Converted(meta.value()?.parse::<LitStr>()?.parse()?));
        Ok(())
    }

    pub(super) fn parse_serde(&mut self, meta: &ParseNestedMeta<'_>, on_type: bool) -> Result<()> {
        let name = meta.path.require_ident()?;
        let word = name.to_string();
        if word == "serialize_with" {
            self.writer = Some(meta.value()?.parse::<LitStr>()?.parse()?);
            return Ok(());
        }
        // With `skip`, `from_str` and their like, serde's own way of reading is set aside.
        let is_replaced = match word.ends_with("with") {
            true => self.skip || matches!(self.read_as, Some(ReadAs::FromStr)),
            false => self.read_as.is_some() && on_type,
        };
        if is_replaced || HARMLESS.contains(&word.as_str()) || (on_type && word == "rename") {
            return pass_over(meta);
        }
        let setting = match word.as_str() {
            "rename" => {
                self.rename = self.rename.take().or(for_reading(meta)?);
                Setting::Rename
            }
            "rename_all" => {
                let case = for_reading(meta)?.as_ref().map(Case::named).transpose()?;
                self.rename_all = self.rename_all.or(case);
                Setting::RenameAll
            }
            "rename_all_fields" => {
                self.rename_all_fields =
                    for_reading(meta)?.as_ref().map(Case::named).transpose()?;
                Setting::RenameAllFields
            }
            "with" | "deserialize_with" => {
                let mut function: ExprPath = meta.value()?.parse::<LitStr>()?.parse()?;
                if word == "with" {
                    let module = function;
                    let in_module = |item| {
                        let mut path = module.clone();
                        path.path
                            .segments
                            .push(syn::Ident::new(item, name.span()).into());
                        path
                    };
                    function = in_module("deserialize");
                    self.writer = Some(in_module("serialize"));
                }
                self.read_as = Some(ReadAs::With(function));
                // A later `skip` may make it meaningless, which is no mistake.
                return Ok(());
            }
            "tag" | "content" => {
                let slot = if word == "tag" {
                    &mut self.tag
                } else {
                    &mut self.content
                };
                *slot = Some(meta.value()?.parse()?);
                Setting::Tag
            }
            "untagged" => {
                self.untagged = true;
                Setting::Untagged
            }
            "other" => {
                self.other = true;
                Setting::Other
            }
            "alias" => {
                self.aliases.push(meta.value()?.parse()?);
                Setting::Alias
            }
            "default" => {
                self.default = Some(match meta.input.peek(Token![=]) {
                    true => RustDefault::Function(meta.value()?.parse::<LitStr>()?.parse()?),
                    false => RustDefault::Trait,
                });
                Setting::Default
            }
            "deny_unknown_fields" => {
                self.rejects_unknown.get_or_insert(true);
                Setting::Unknown
            }
            "flatten" => {
                self.flatten = true;
                Setting::Flatten
            }
            "skip" | "skip_deserializing" => {
                self.skip = true;
                self.is_skipped_by_serde = true;
                Setting::Skip
            }
            "transparent" => {
                self.transparent = true;
                Setting::Transparent
            }
            _ => {
                let cause = format!(
                    "`Sieve` cannot follow serde's `{name}`, so the two would read different input; `#[sieve(serde)]` on the type leaves the reading to serde"
                );
                return Err(syn::Error::new(name.span(), cause));
            }
        };
        self.note(setting, name);
        Ok(())
    }
}

/// The value of `name = "..."` or of `name(deserialize = "...")`.
fn for_reading(meta: &ParseNestedMeta<'_>) -> Result<Option<LitStr>> {
    if meta.input.peek(Token![=]) {
        return meta.value()?.parse().map(Some);
    }
    let mut found = None;
    meta.parse_nested_meta(|direction| {
        let value = direction.value()?.parse()?;
        if direction.path.is_ident("deserialize") {
            found = Some(value);
        }
        Ok(())
    })?;
    Ok(found)
}

pub(super) fn pass_over(meta: &ParseNestedMeta<'_>) -> Result<()> {
    while !meta.input.is_empty() && !meta.input.peek(Token![,]) {
        meta.input.parse::<TokenTree>()?;
    }
    Ok(())
}
