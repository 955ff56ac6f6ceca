//! Makes a case smaller, by cutting out one part at a time.

use serde_json::Value;

use crate::model::{Rule, Rules, Step};
use crate::sent::{Encoding, Sent};

/// Is shown every part of a case that could go, and cuts out the one with a given number.
pub(crate) struct Scissors {
    target: usize,
    seen: usize,
}

impl Scissors {
    pub(crate) fn for_part(target: usize) -> Self {
        Self { target, seen: 0 }
    }

    /// False if the case has too few parts.
    pub(crate) fn has_cut(&self) -> bool {
        self.seen > self.target
    }

    /// Counts one part, and says whether it is to go.
    fn cuts_next(&mut self) -> bool {
        self.seen += 1;
        self.seen == self.target + 1
    }

    pub(crate) fn list<T>(&mut self, items: &mut Vec<T>) {
        items.retain(|_| !self.cuts_next());
    }

    fn option<T>(&mut self, setting: &mut Option<T>) {
        setting.take_if(|_| self.cuts_next());
    }

    fn flag(&mut self, flag: &mut bool) {
        if *flag && self.cuts_next() {
            *flag = false;
        }
    }

    pub(crate) fn rules(&mut self, rules: &mut Rules) {
        self.list(&mut rules.groups);
        self.list(&mut rules.types);
        self.list(&mut rules.attributes);
        self.list(&mut rules.every_field.0);
        self.flag(&mut rules.is_laravel);
        self.flag(&mut rules.nests_children);
        for group in &mut rules.groups {
            self.list(&mut group.fields.0);
            if group.conditions.len() > 1 {
                self.list(&mut group.conditions);
            }
        }
        rules.edit_fields(&mut |field| {
            self.list(&mut field.fields.0);
            self.option(&mut field.union);
            if let Some(union) = &mut field.union {
                self.list(&mut union.variants);
            }
            field.rule.edit_all(&mut |rule| self.rule(rule));
            self.option(&mut field.label);
            self.option(&mut field.message);
            self.list(&mut field.messages);
            self.option(&mut field.unknown);
            self.flag(&mut field.skips_every_field);
            self.flag(&mut field.skips_some_of_every_field);
        });
    }

    fn rule(&mut self, rule: &mut Rule) {
        self.list(&mut rule.0);
        for step in &mut rule.0 {
            if let Step::Any(alternatives) = step {
                self.list(alternatives);
            }
        }
    }

    pub(crate) fn input(&mut self, sent: &mut Sent) {
        if sent.encoding != Encoding::Json && self.cuts_next() {
            sent.encoding = Encoding::Json;
        }
        self.entries(&mut sent.document);
    }

    fn entries(&mut self, value: &mut Value) {
        match value {
            Value::Object(map) => {
                map.retain(|_, _| !self.cuts_next());
                map.values_mut().for_each(|entry| self.entries(entry));
            }
            Value::Array(list) => {
                self.list(list);
                list.iter_mut().for_each(|entry| self.entries(entry));
            }
            _ => {}
        }
    }
}
