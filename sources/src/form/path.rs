//! A field's name as a path, with what the rules expect at each step.

use reqsieve_core::__private::Expected;

pub(super) struct FieldPath<'n, 'p> {
    /// Never empty.
    pub(super) steps: Vec<Step<'n, 'p>>,
    /// Some of its dots separate keys.
    pub(super) is_dotted: bool,
}

pub(super) struct Step<'n, 'p> {
    pub(super) key: &'n str,
    pub(super) expected: Expected<'p>,
}

impl<'n, 'p> FieldPath<'n, 'p> {
    /// Dots separate keys if that leads to a place that is read, and no rule names the literal key.
    /// A path of more than `max_levels` keys is cut after one more, since it will be refused.
    pub(super) fn of(name: &'n str, root: &Expected<'p>, max_levels: usize) -> Self {
        let walk = |splits_dots| {
            let mut walk = Walk {
                root,
                steps: Vec::with_capacity(4),
                splits_dots,
                is_dotted: false,
                max_levels,
            };
            let is_path = walk.name(name).is_some() || walk.steps.len() > max_levels;
            is_path.then_some(Self {
                steps: walk.steps,
                is_dotted: walk.is_dotted,
            })
        };
        let may_be_dotted = name.contains('.') && root.names().all(|known| known != name);
        let dotted = may_be_dotted.then(|| walk(true)).flatten();
        dotted
            .filter(|path| path.is_dotted && path.expected().is_read())
            .or_else(|| walk(false))
            .unwrap_or_else(|| Self {
                steps: vec![Step {
                    key: name,
                    expected: root.below(name),
                }],
                is_dotted: false,
            })
    }

    pub(super) fn expected(&self) -> &Expected<'p> {
        &self.steps[self.steps.len() - 1].expected
    }

    /// The first so many keys, with brackets: `lines[0][sku]`.
    pub(super) fn spelled(&self, levels: usize) -> String {
        let mut keys = self.steps.iter().take(levels).map(|step| step.key);
        let mut base = String::with_capacity(64);
        base.push_str(keys.next().unwrap_or_default());
        keys.fold(base, |name, key| name + "[" + key + "]")
    }

    pub(super) fn name(&self) -> String {
        self.spelled(self.steps.len())
    }
}

struct Walk<'w, 'n, 'p> {
    root: &'w Expected<'p>,
    steps: Vec<Step<'n, 'p>>,
    splits_dots: bool,
    is_dotted: bool,
    max_levels: usize,
}

impl<'n, 'p> Walk<'_, 'n, 'p> {
    fn here(&self) -> &Expected<'p> {
        self.steps.last().map_or(self.root, |step| &step.expected)
    }

    fn enter(&mut self, key: &'n str) -> Option<()> {
        let expected = self.here().below(key);
        self.steps.push(Step { key, expected });
        (self.steps.len() <= self.max_levels).then_some(())
    }

    /// `None` for a name of another shape than `a.b[c][d].e`.
    fn name(&mut self, mut rest: &'n str) -> Option<()> {
        loop {
            let (text, brackets) = rest.split_at(rest.find('[').unwrap_or(rest.len()));
            self.outside_brackets(text)?;
            rest = brackets;
            while let Some(inside) = rest.strip_prefix('[') {
                let key;
                (key, rest) = inside.split_once(']')?;
                self.enter(key)?;
            }
            if rest.is_empty() {
                return Some(());
            }
            rest = rest.strip_prefix('.').filter(|_| self.splits_dots)?;
            self.is_dotted = true;
        }
    }

    fn outside_brackets(&mut self, mut text: &'n str) -> Option<()> {
        // Such a key could not be spelled in brackets.
        if self.splits_dots && text.contains(']') {
            return None;
        }
        loop {
            let key = if self.splits_dots {
                first_key(text, self.here(), Expected::may_be_container)
            } else {
                text
            };
            self.enter(Some(key).filter(|key| !key.is_empty())?)?;
            match text.get(key.len() + 1..) {
                Some(rest) => (text, self.is_dotted) = (rest, true),
                None => return Some(()),
            }
        }
    }
}

/// The longest start of `a.b.c` that a rule names, else `a`, provided that it `has_room` for the rest
/// below it. Otherwise the dots are part of the key.
pub(crate) fn first_key<'n, 'p>(
    text: &'n str,
    here: &Expected<'p>,
    has_room: impl Fn(&Expected<'p>) -> bool,
) -> &'n str {
    let ends_a_key = |length: &usize| matches!(text.as_bytes().get(*length), None | Some(b'.'));
    let named = here
        .names()
        .filter(|name| text.starts_with(name))
        .map(str::len);
    let lengths = named.filter(ends_a_key).chain(text.find('.'));
    let fits = |length: &usize| *length == text.len() || has_room(&here.below(&text[..*length]));
    &text[..lengths.filter(fits).max().unwrap_or(text.len())]
}
