//! Keeps the parsing of HTML linear in its length.
//!
//! The parsing algorithm of the HTML standard takes quadratic time, or memory, on some markup
//! that no person or editor writes. A trial run, which builds no tree and can stop early, finds it.

use std::borrow::Cow;
use std::cell::Cell;
use std::rc::Rc;

use html5ever::interface::{ElementFlags, NodeOrText, QuirksMode, TreeSink};
use html5ever::tendril::{StrTendril, TendrilSink};
use html5ever::{
    Attribute, ExpandedName, ParseOpts, Parser, QualName, local_name, ns, parse_fragment,
};

const MAX_DEPTH: usize = 256;
/// How many nodes the parser may have to move, which takes time in the number of their siblings.
const MAX_REPAIRS: usize = 1000;
/// How many words one tag may have; each attribute is compared with all before it.
const MAX_WORDS_IN_TAG: usize = 4096;
/// How many times the tree may outgrow the text, as unclosed elements are opened again.
const MAX_GROWTH: usize = 4;
const CHUNK: usize = 512;

/// Feeds the parser a chunk at a time, and stops at the first limit that `html` passes.
pub(super) fn parses_in_linear_time(html: &str) -> bool {
    let meter = Meter::default();
    let mut parser = fragment_parser(&meter);
    let max_size = html.len().saturating_mul(MAX_GROWTH).saturating_add(CHUNK);
    let mut rest = html;
    let mut words_in_tag = 0;
    while !rest.is_empty() {
        let (chunk, after) = rest.split_at(rest.ceil_char_boundary(CHUNK));
        rest = after;
        let size_before = meter.size.get();
        parser.process(chunk.into());
        // A chunk that adds nothing to the tree lies within one tag or comment.
        if meter.size.get() == size_before {
            words_in_tag += chunk
                .bytes()
                .filter(|byte| b" \t\r\n\x0C/\"'".contains(byte))
                .count();
        } else {
            words_in_tag = 0;
        }
        if meter.depth.get() > MAX_DEPTH
            || meter.repairs.get() > MAX_REPAIRS
            || meter.size.get() > max_size
            || words_in_tag > MAX_WORDS_IN_TAG
        {
            return false;
        }
    }
    true
}

/// A parser that is set up as ammonia's is.
pub(super) fn fragment_parser(meter: &Meter) -> Parser<&Meter> {
    let context = QualName::new(None, ns!(html), local_name!("div"));
    parse_fragment(meter, ParseOpts::default(), context, Vec::new(), false)
}

/// Takes the place of the tree, and only measures it.
#[derive(Default)]
pub(super) struct Meter {
    depth: Cell<usize>,
    size: Cell<usize>,
    repairs: Cell<usize>,
}

pub(super) struct Node {
    name: QualName,
    holds_html: bool,
    depth: Cell<usize>,
}

impl Node {
    fn new(name: QualName, holds_html: bool) -> Rc<Self> {
        Rc::new(Self {
            name,
            holds_html,
            depth: Cell::new(0),
        })
    }

    fn nameless() -> Rc<Self> {
        Self::new(QualName::new(None, ns!(), local_name!("")), false)
    }
}

impl Meter {
    fn place(&self, child: NodeOrText<Rc<Node>>, depth: usize) {
        self.size.update(|size| size + 1);
        if let NodeOrText::AppendNode(node) = child {
            node.depth.set(depth);
            self.depth.update(|deepest| deepest.max(depth));
        }
    }

    fn count_repair(&self) {
        self.repairs.update(|repairs| repairs + 1);
    }
}

impl TreeSink for &Meter {
    type Handle = Rc<Node>;
    type Output = ();
    type ElemName<'a>
        = ExpandedName<'a>
    where
        Self: 'a;

    fn finish(self) {}

    fn parse_error(&self, _: Cow<'static, str>) {}

    fn set_quirks_mode(&self, _: QuirksMode) {}

    fn append_doctype_to_document(&self, _: StrTendril, _: StrTendril, _: StrTendril) {}

    fn get_document(&self) -> Rc<Node> {
        Node::nameless()
    }

    fn create_comment(&self, _: StrTendril) -> Rc<Node> {
        Node::nameless()
    }

    fn create_pi(&self, _: StrTendril, _: StrTendril) -> Rc<Node> {
        Node::nameless()
    }

    fn create_element(
        &self,
        name: QualName,
        attributes: Vec<Attribute>,
        flags: ElementFlags,
    ) -> Rc<Node> {
        self.size.update(|size| {
            size + attributes
                .iter()
                .map(|attribute| 1 + attribute.value.len())
                .sum::<usize>()
        });
        Node::new(name, flags.mathml_annotation_xml_integration_point)
    }

    fn elem_name<'a>(&'a self, node: &'a Rc<Node>) -> ExpandedName<'a> {
        node.name.expanded()
    }

    fn is_mathml_annotation_xml_integration_point(&self, node: &Rc<Node>) -> bool {
        node.holds_html
    }

    fn same_node(&self, one: &Rc<Node>, other: &Rc<Node>) -> bool {
        Rc::ptr_eq(one, other)
    }

    fn get_template_contents(&self, template: &Rc<Node>) -> Rc<Node> {
        Rc::clone(template)
    }

    fn append(&self, parent: &Rc<Node>, child: NodeOrText<Rc<Node>>) {
        self.place(child, parent.depth.get() + 1);
    }

    fn append_before_sibling(&self, sibling: &Rc<Node>, child: NodeOrText<Rc<Node>>) {
        self.count_repair();
        self.place(child, sibling.depth.get() + 1);
    }

    fn append_based_on_parent_node(
        &self,
        sibling: &Rc<Node>,
        _: &Rc<Node>,
        child: NodeOrText<Rc<Node>>,
    ) {
        self.append_before_sibling(sibling, child);
    }

    fn add_attrs_if_missing(&self, _: &Rc<Node>, _: Vec<Attribute>) {
        self.count_repair();
    }

    fn remove_from_parent(&self, _: &Rc<Node>) {
        self.count_repair();
    }

    fn reparent_children(&self, _: &Rc<Node>, _: &Rc<Node>) {}
}

#[cfg(test)]
mod tests {
    use super::*;

    fn numbered(count: usize, piece: impl Fn(usize) -> String) -> String {
        (0..count).map(piece).collect()
    }

    #[test]
    fn long_and_sloppy_markup_passes() {
        assert!(parses_in_linear_time(
            &"<p>One <b>two<li>three</b><br>".repeat(2000)
        ));
        assert!(parses_in_linear_time(&format!(
            "<table>{}",
            "<tr><td>a<td>b".repeat(2000)
        )));
        assert!(parses_in_linear_time(&format!(
            "<p>{}",
            "wörds and ".repeat(20_000)
        )));
    }

    #[test]
    fn quadratic_markup_does_not() {
        assert!(!parses_in_linear_time(
            &"<div><!--</div>-->".repeat(100_000)
        ));
        assert!(!parses_in_linear_time(&format!(
            "<table>{}",
            "<br>".repeat(100_000)
        )));
        assert!(!parses_in_linear_time(&format!(
            "<p{}>",
            numbered(100_000, |n| format!(" a{n}"))
        )));
        assert!(!parses_in_linear_time(&format!(
            "<p>{}{}",
            numbered(200, |n| format!("<b id={n}>")),
            "<p>x".repeat(10_000)
        )));
    }
}
