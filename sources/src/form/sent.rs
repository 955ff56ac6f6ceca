//! A decoded form, and its readings for rules that mean something else by some of its fields.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use elsa::sync::FrozenMap;
use reqsieve_core::__private::{Consumer, ConsumerId, Document};
use reqsieve_core::{Contents, Report};

use super::reread::{Doubts, Rereading};
use crate::{Limits, fault};

/// How many bytes of a form may be read again in all, besides [`READINGS`] times its size. Only a
/// handler that asks for very many different variables, one by one, can get there.
const BASE_BUDGET: usize = 32 << 20;
const READINGS: usize = 16;

#[derive(Default)]
pub(crate) struct SentForm {
    /// Set once it is known that some field may have a second reading.
    second: OnceLock<Box<SecondReadings>>,
    /// It is known that none has.
    is_plain: AtomicBool,
    /// The reading that needs no rules.
    pub(super) document: Document,
}

struct SecondReadings {
    doubts: Doubts,
    /// `None` where a consumer agrees with the first reading.
    made: FrozenMap<ConsumerId, Box<Result<Option<Document>, Report>>>,
    spent: AtomicUsize,
}

impl SecondReadings {
    fn new(mut doubts: Doubts, document: &Document) -> Box<Self> {
        doubts.note_dotted_names(document);
        Box::new(Self {
            doubts,
            made: FrozenMap::new(),
            spent: AtomicUsize::new(0),
        })
    }
}

impl SentForm {
    /// `doubts` are those that the document does not show by itself.
    pub(crate) fn new(document: Document, doubts: Doubts) -> Self {
        let second = match doubts.is_empty() {
            true => OnceLock::new(),
            false => SecondReadings::new(doubts, &document).into(),
        };
        Self {
            second,
            is_plain: AtomicBool::new(false),
            document,
        }
    }

    /// The values as the consumer expects them; without one, as they are decoded.
    #[inline]
    pub(crate) fn read(
        &self,
        source: &'static str,
        limits: &Limits,
        consumer: Option<&Consumer<'_>>,
    ) -> Result<Contents<'_>, Report> {
        // Dots and gaps matter only to rules for lists or maps.
        if let Some(consumer) = consumer
            && (consumer.has_containers() || self.second.get().is_some())
            && let Some(document) = self.second_reading(source, limits, consumer)?
        {
            return Ok(Contents::__reread(source, document));
        }
        Ok(Contents::new(source, self.document.root()).untyped())
    }

    #[inline(never)]
    fn second_reading(
        &self,
        source: &'static str,
        limits: &Limits,
        consumer: &Consumer<'_>,
    ) -> Result<Option<&Document>, Report> {
        let document = &self.document;
        if self.second.get().is_none()
            && (self.is_plain.load(Relaxed) || !(document.has_gaps() || document.has_dotted_name()))
        {
            self.is_plain.store(true, Relaxed);
            return Ok(None);
        }
        let second = self
            .second
            .get_or_init(|| SecondReadings::new(Doubts::default(), document));
        let spend = |bytes: usize| {
            let budget = BASE_BUDGET.saturating_add(document.size().saturating_mul(READINGS));
            match second.spent.fetch_add(bytes, Relaxed) <= budget {
                true => Ok(()),
                false => Err(fault::too_costly(source)),
            }
        };
        let id = consumer.id();
        let made = second.made.get(&id).unwrap_or_else(|| {
            let doubts = &second.doubts;
            let rereading = Rereading {
                document,
                doubts,
                source,
                limits,
                root: consumer.expected(),
            };
            let make = || {
                spend(doubts.size())?;
                if !rereading.may_differ(consumer) {
                    return Ok(None);
                }
                spend(document.size())?;
                rereading.make().map(Some)
            };
            second.made.insert(id, Box::new(make()))
        });
        made.as_ref().map(Option::as_ref).map_err(Report::clone)
    }
}
