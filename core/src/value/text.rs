//! Reading and rewriting the text inside values.

use std::borrow::Cow;
use std::convert::Infallible;

use super::Value;

#[inline]
pub(crate) fn is_blank(text: &str) -> bool {
    !matches!(text.as_bytes(), [b'!'..=b'~', ..] | [_, b'!'..=b'~', ..]) && is_all_space(text)
}

fn is_all_space(text: &str) -> bool {
    text.chars().all(char::is_whitespace)
}

#[inline]
pub(crate) fn spelled_bool(text: &str) -> Option<bool> {
    let is = |word: &str| text.eq_ignore_ascii_case(word);
    if is("true") || is("1") || is("on") || is("yes") {
        Some(true)
    } else if is("false") || is("0") || is("off") || is("no") {
        Some(false)
    } else {
        None
    }
}

impl Value<'_> {
    /// Rewrites this text, or every text inside this list or map, and leaves other values alone.
    ///
    /// Return [`Cow::Borrowed`] for text that stays or only gets shorter: then nothing is copied.
    #[inline]
    pub fn map_text(&mut self, rewrite: impl Fn(&str) -> Cow<'_, str>) {
        let Ok(()) = self.try_map_text(|text| Ok::<_, Infallible>(rewrite(text)));
    }

    /// [`map_text`](Self::map_text) with a function that may fail.
    ///
    /// # Errors
    /// The first error of `rewrite`.
    #[inline]
    pub fn try_map_text<E>(
        &mut self,
        rewrite: impl Fn(&str) -> Result<Cow<'_, str>, E>,
    ) -> Result<(), E> {
        match self {
            Self::Text(text) => rewrite_text(text, &rewrite).map(drop),
            _ => rewrite_within(self, &rewrite).map(drop),
        }
    }
}

/// Says whether the text changed.
#[inline]
fn rewrite_text<E>(
    text: &mut Cow<'_, str>,
    rewrite: &impl Fn(&str) -> Result<Cow<'_, str>, E>,
) -> Result<bool, E> {
    let stays = |old: &str, new: &Cow<'_, str>| std::ptr::eq(old, &**new);
    match text {
        Cow::Borrowed(old) => {
            let new = rewrite(old)?;
            let changed = !stays(old, &new);
            *text = new;
            Ok(changed)
        }
        Cow::Owned(old) => {
            let new = rewrite(old)?;
            let changed = !stays(old, &new);
            if changed {
                *old = new.into_owned();
            }
            Ok(changed)
        }
    }
}

/// It takes a trait object, so that all the sanitizers of a crate share one copy of it.
fn rewrite_within<E>(
    value: &mut Value<'_>,
    rewrite: &dyn Fn(&str) -> Result<Cow<'_, str>, E>,
) -> Result<bool, E> {
    if let Value::Text(text) = value {
        return rewrite_text(text, &rewrite);
    }
    let mut changed = false;
    for position in 0..value.entry_count().unwrap_or(0) {
        let mut entry = value.entry(position);
        if rewrite_within(&mut entry, rewrite)? {
            value.set_entry(position, entry);
            changed = true;
        }
    }
    Ok(changed)
}

impl<'a> Value<'a> {
    pub(crate) fn set_entry(&mut self, position: usize, entry: Value<'a>) {
        let slot = match self {
            Self::List(list) => list.to_mut().get_mut(position),
            Self::Map(map) => map.to_mut().get_mut(position).map(|(_, value)| value),
            _ => None,
        };
        if let Some(slot) = slot {
            *slot = entry;
        }
    }
}
