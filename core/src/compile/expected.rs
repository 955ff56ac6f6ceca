//! Tells a source what the rules expect of it.
//!
//! Some of what a form sends has two readings: `a.b=1` is a key or a path, and `a[0]=x&a[2]=y` a
//! map or a list. Before a run starts, a source that holds such a field asks which one the rules
//! mean, and hands over values that fit. So the engine, derived types and references all see one
//! reading, and know nothing of the other.

use std::sync::atomic::{AtomicU64, Ordering};

use smallvec::{SmallVec, smallvec};

use super::{Node, Plan};
use crate::plugin::reference::{Hop, Route};
use crate::plugin::{Nesting, NodeId};
use crate::{Kind, path};

/// Positions in a plan's nodes. Few places have more than one node.
type NodeIds = SmallVec<[usize; 2]>;

/// What is worked out once for each plan.
pub(crate) struct Outline {
    /// Tells this plan from every other. Its address would not, since plans may be dropped.
    serial: u64,
    has_containers: bool,
    /// By node, the paths below it that steps read. Such a field need have no rule of its own.
    referenced: Vec<Vec<Vec<Hop>>>,
}

impl Outline {
    pub(super) fn of(nodes: &[Node]) -> Self {
        static PLANS: AtomicU64 = AtomicU64::new(1);
        let referenced = referenced_paths(nodes);
        let is_container =
            |node: &Node| !node.named.is_empty() || node.wildcard.is_some() || is_list_or_map(node);
        let has_each = |node: &Node| entry_rules(node).next().is_some();
        Self {
            serial: PLANS.fetch_add(1, Ordering::Relaxed),
            has_containers: nodes
                .iter()
                .skip(1)
                .any(|node| is_container(node) || has_each(node))
                || nodes[0].below().any(|id| id.0 == 0)
                || referenced.iter().flatten().any(|hops| hops.len() > 1),
            referenced,
        }
    }
}

/// Follows each step's routes up to the containers where they turn downwards.
fn referenced_paths(nodes: &[Node]) -> Vec<Vec<Vec<Hop>>> {
    // By node: the containers that it is a child of, and the nodes whose place it shares.
    let mut parents = vec![Vec::new(); nodes.len()];
    let mut owners = parents.clone();
    for (id, node) in nodes.iter().enumerate() {
        let children = node
            .named
            .iter()
            .map(|child| child.node)
            .chain(node.wildcard);
        children.for_each(|child| parents[child.0].push(id));
        let inner = same_place(node).chain(entry_rules(node));
        inner.for_each(|inner| owners[inner.0].push(id));
    }
    let mut referenced = vec![Vec::new(); nodes.len()];
    for (id, node) in nodes.iter().enumerate() {
        for route in node.steps.iter().flat_map(|step| &step.bindings.routes) {
            let mut reached: NodeIds = smallvec![id];
            for _ in 0..route.up {
                let here = closure(reached, |id| owners[id].iter().copied());
                reached = here.iter().flat_map(|id| &parents[*id]).copied().collect();
                reached.sort_unstable();
                reached.dedup();
            }
            for container in reached {
                referenced[container].push(route.down.clone());
            }
        }
    }
    referenced
}

/// The nodes, and all that `more` leads to from them, each once.
fn closure<I: Iterator<Item = usize>>(mut ids: NodeIds, more: impl Fn(usize) -> I) -> NodeIds {
    ids.sort_unstable();
    ids.dedup();
    let mut next = 0;
    while let Some(&id) = ids.get(next) {
        for other in more(id) {
            if !ids.contains(&other) {
                ids.push(other);
            }
        }
        next += 1;
    }
    ids
}

fn nested(node: &Node, kinds: &'static [Nesting]) -> impl Iterator<Item = NodeId> {
    let all = node.steps.iter().flat_map(|step| &step.bindings.nested);
    all.filter(|(_, nesting)| kinds.contains(nesting))
        .map(|(id, _)| *id)
}

/// The variants, flattened parts, nested rules and cases that stand at the node's own place.
fn same_place(node: &Node) -> impl Iterator<Item = NodeId> {
    let nested = nested(node, &[Nesting::Apply, Nesting::Attempt]);
    let of_groups = node.case_nodes().chain(node.condition_nodes());
    node.sharing_value().chain(nested).chain(of_groups)
}

fn entry_rules(node: &Node) -> impl Iterator<Item = NodeId> {
    nested(node, &[Nesting::ApplyToEntries])
}

fn is_list_or_map(node: &Node) -> bool {
    node.info.is(Kind::List) || node.info.is(Kind::Map)
}

fn is_only_a_list(node: &Node) -> bool {
    node.info.is(Kind::List) && !node.info.is(Kind::Map)
}

/// Whatever is about to read a source: a rule set, a rule for one variable, or a step's reference
/// to another field.
///
/// ```
/// use reqsieve::{Contents, Map, Report, RuleSet, Source, Value, source::Consumer};
///
/// struct Roles(&'static str);
///
/// impl Source for Roles {
///     fn read(&self) -> Result<Contents<'_>, Report> {
///         Ok(Contents::new("roles", Map::from_iter([("roles", self.0)]).into()))
///     }
///
///     fn read_for(&self, consumer: &Consumer<'_>) -> Result<Contents<'_>, Report> {
///         if !consumer.expects_list("roles") {
///             return self.read();
///         }
///         let roles = Value::List(self.0.split(' ').collect());
///         Ok(Contents::new("roles", Map::from_iter([("roles", roles)]).into()))
///     }
/// }
///
/// let rules = RuleSet::builder().field("roles", "list").build()?;
/// assert_eq!(rules.check(&Roles("read write"))?.to_string(), r#"{"roles":["read","write"]}"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Consumer<'p> {
    plan: Option<&'p Plan>,
    /// The one path that is read. Without it, the plan's root is the source's.
    way: Option<Way<'p>>,
}

/// Equal for consumers that expect the same.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct ConsumerId(u64, Vec<Option<String>>);

/// What is left of a path.
#[derive(Clone, Copy, Debug)]
enum Way<'p> {
    /// It ends at the field of the consumer's plan, if there is one.
    Variable(&'p [&'p str]),
    Reference(&'p [Hop]),
}

impl<'p> Way<'p> {
    /// The next key and the rest. No key stands for a wildcard, and for a variable's index too, so
    /// that a loop over `rows.0.qty`, `rows.1.qty` … is one consumer.
    fn split(self) -> Option<(Option<&'p str>, Self)> {
        Some(match self {
            Self::Variable([key, rest @ ..]) => (
                Some(*key).filter(|key| path::index(key).is_none()),
                Self::Variable(rest),
            ),
            Self::Reference([Hop::Key(key), rest @ ..]) => (Some(key), Self::Reference(rest)),
            Self::Reference([Hop::Each { .. }, rest @ ..]) => (None, Self::Reference(rest)),
            _ => return None,
        })
    }

    fn keys(self) -> impl Iterator<Item = Option<&'p str>> {
        std::iter::successors(self.split(), |(_, rest)| rest.split()).map(|(key, _)| key)
    }
}

impl<'p> Consumer<'p> {
    #[inline]
    pub(crate) fn plan(plan: &'p Plan) -> Self {
        Self {
            plan: Some(plan),
            way: None,
        }
    }

    /// `rule` is a [single](Plan::single) rule's plan.
    pub(crate) fn variable(keys: &'p [&'p str], rule: Option<&'p Plan>) -> Self {
        Self {
            plan: rule,
            way: Some(Way::Variable(keys)),
        }
    }

    pub(crate) fn reference(route: &'p Route) -> Self {
        Self {
            plan: None,
            way: Some(Way::Reference(&route.down)),
        }
    }

    /// Whether it takes a list for the top-level field of this name.
    pub fn expects_list(&self, name: &str) -> bool {
        self.expected().below(name).takes_several()
    }

    /// False if it expects only single values, all at the top level.
    #[doc(hidden)]
    #[inline]
    pub fn has_containers(&self) -> bool {
        self.plan.is_some_and(|plan| plan.outline.has_containers)
            || self.way.is_some_and(|way| way.keys().nth(1).is_some())
    }

    /// The key under which a source can keep its reading for this consumer.
    #[doc(hidden)]
    pub fn id(&self) -> ConsumerId {
        let keys = self.way.into_iter().flat_map(Way::keys);
        ConsumerId(
            self.plan.map_or(0, |plan| plan.outline.serial),
            keys.map(|key| key.map(str::to_owned)).collect(),
        )
    }

    /// What it expects of the source as a whole.
    #[doc(hidden)]
    pub fn expected(&self) -> Expected<'p> {
        let root = self.way.is_none().then_some(0);
        Expected::new(
            self.plan,
            NodeIds::from_iter(root),
            Vec::from_iter(self.way),
        )
    }
}

/// What is expected at one place. Where there are alternatives, it is what any of them expects.
#[derive(Clone, Debug)]
pub struct Expected<'p> {
    plan: Option<&'p Plan>,
    nodes: NodeIds,
    /// The paths that end here or lead on from here.
    ways: Vec<Way<'p>>,
    /// It lies within a list or map that is kept whole.
    is_within_whole: bool,
}

impl<'p> Expected<'p> {
    fn new(plan: Option<&'p Plan>, mut nodes: NodeIds, mut ways: Vec<Way<'p>>) -> Self {
        if let Some(plan) = plan {
            if ways.iter().any(|way| matches!(way, Way::Variable([]))) {
                nodes.extend(plan.root().named.iter().map(|field| field.node.0));
            }
            nodes = closure(nodes, |id| same_place(&plan.nodes[id]).map(|id| id.0));
            let referenced = nodes.iter().flat_map(|id| &plan.outline.referenced[*id]);
            ways.extend(referenced.map(|hops| Way::Reference(hops)));
        }
        Self {
            plan,
            nodes,
            ways,
            is_within_whole: false,
        }
    }

    fn nodes(&self) -> impl Iterator<Item = &'p Node> {
        self.nodes.iter().filter_map(|id| self.plan?.nodes.get(*id))
    }

    /// What is expected of an entry. The empty key, as in `a[]`, may be any index.
    #[must_use]
    pub fn below(&self, key: &str) -> Self {
        let is_index = key.is_empty() || path::index(key).is_some();
        let is_it = |name: &str| name == key || key.is_empty() && path::index(name).is_some();
        let (mut nodes, mut is_within_whole) = (NodeIds::new(), self.is_within_whole);
        for node in self
            .nodes()
            .filter(|node| is_index || !is_only_a_list(node))
        {
            let named = node
                .named
                .iter()
                .filter(|child| is_it(&child.name) || child.is_called(key));
            let all = named
                .map(|child| child.node)
                .chain(node.wildcard)
                .chain(entry_rules(node));
            let before = nodes.len();
            nodes.extend(all.map(|id| id.0));
            is_within_whole |= is_list_or_map(node) && !node.is_container && nodes.len() == before;
        }
        let mut ways = Vec::new();
        for (name, rest) in self.ways.iter().filter_map(|way| way.split()) {
            if name.is_none_or(is_it) {
                ways.push(rest);
            } else if let (Way::Variable([]), Some(plan)) = (rest, self.plan) {
                // The variable's rule may read the fields beside it.
                let beside = plan.outline.referenced[0].iter();
                let splits = beside.filter_map(|hops| Way::Reference(hops).split());
                ways.extend(
                    splits
                        .filter(|(name, _)| name.is_none_or(is_it))
                        .map(|(_, rest)| rest),
                );
            }
        }
        Self {
            is_within_whole,
            ..Self::new(self.plan, nodes, ways)
        }
    }

    /// The keys that are named here, by a rule or a reference.
    pub fn names(&self) -> impl Iterator<Item = &'p str> {
        let declared = self.nodes().flat_map(|node| &node.named);
        let read = self.ways.iter().filter_map(|way| way.split()?.0);
        let spellings = declared.flat_map(|child| [&child.name].into_iter().chain(&child.aliases));
        spellings.map(String::as_str).chain(read)
    }

    /// Whether anything will look at a value here.
    pub fn is_read(&self) -> bool {
        !self.nodes.is_empty() || !self.ways.is_empty() || self.is_within_whole
    }

    /// Whether a list or map is asked for, by a type or by a rule for an entry.
    pub fn is_container(&self) -> bool {
        let has_entries = |node: &Node| {
            !node.named.is_empty() || node.wildcard.is_some() || entry_rules(node).next().is_some()
        };
        self.nodes()
            .any(|node| is_list_or_map(node) || has_entries(node))
            || self.ways.iter().any(|way| way.split().is_some())
    }

    /// Whether a list or map here would be read.
    pub fn may_be_container(&self) -> bool {
        self.is_within_whole || self.is_container()
    }

    /// Whether a list is asked for, and a map would not do.
    pub fn is_list(&self) -> bool {
        self.nodes().any(is_only_a_list) && !self.nodes().any(|node| node.info.is(Kind::Map))
    }

    /// Whether a form's repeated name is welcome, and its single value is a list of one.
    pub fn takes_several(&self) -> bool {
        let reads_each = |way: &Way<'_>| matches!(way.split(), Some((None, _)));
        self.nodes().any(|node| node.wraps) || self.ways.iter().any(reads_each)
    }

    /// Whether a rule such as `split` or `from_json` makes the container out of text.
    pub fn is_made_from_text(&self) -> bool {
        self.nodes().any(|node| node.info.splits)
    }

    /// Whether a file is asked for, and text would not do.
    pub fn is_file(&self) -> bool {
        let asks_for = |kind| self.nodes().any(|node| node.info.is(kind));
        asks_for(Kind::File) && !asks_for(Kind::Text)
    }

    /// Whether it matters which entry stands where: they may be null, or are named by index.
    pub fn keeps_places(&self) -> bool {
        self.below("").nodes().any(|entry| entry.info.nullable)
            || self.names().any(|name| path::index(name).is_some())
    }
}
