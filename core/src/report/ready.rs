//! A shortcut: a step keeps its messages ready, so that no template is parsed for each fault.
//!
//! A ready message is the one that [`Message::new`] would make for the violation. So it serves only
//! violations that add nothing of their own, and only the [`Messages`] that it was made from.

use std::sync::OnceLock;

use super::message::Message;
use crate::Messages;
use crate::memo_list::MemoList;
use crate::messages::{Language, MessagesId};

/// What one step keeps.
#[derive(Debug, Default)]
pub(super) struct ReadyMessages {
    built_in: Ready,
    /// For the first of an application's messages alone, since it might make new ones for each request.
    custom: OnceLock<(MessagesId, Ready)>,
}

impl ReadyMessages {
    #[inline]
    pub(super) fn of(&self, messages: &Messages) -> Option<&Ready> {
        if !messages.is_custom() {
            return Some(&self.built_in);
        }
        let (id, ready) = self
            .custom
            .get_or_init(|| (messages.id(), Ready::default()));
        id.is_of(messages).then_some(ready)
    }
}

/// What has been made from one set of messages, by the fault's case.
#[derive(Debug, Default)]
pub(super) struct Ready {
    messages: MemoList<(&'static str, Language), Message>,
    asks_for_value: MemoList<&'static str, bool>,
}

impl Ready {
    #[inline]
    pub(super) fn message(
        &self,
        case: &'static str,
        language: &Language,
        make: impl Fn() -> Message,
    ) -> &Message {
        self.messages.get(
            |(own, own_language)| is_same(own, case) && is_same(own_language.tag(), language.tag()),
            || ((case, language.clone()), make()),
        )
    }

    #[inline]
    pub(super) fn asks_for_value(&self, case: &'static str, find_out: impl Fn() -> bool) -> bool {
        *(self.asks_for_value).get(|own| is_same(own, case), || (case, find_out()))
    }
}

/// Equal texts here are mostly the very same, which needs no call to `memcmp`.
#[inline]
fn is_same(one: &str, other: &str) -> bool {
    std::ptr::eq(one, other) || one == other
}
