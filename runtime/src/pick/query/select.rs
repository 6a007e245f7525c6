//! Choosing and sorting items, for SELECT, SSELECT and COUNT.

use std::cmp::Ordering;

use super::attribute::{Attribute, Item};
use super::criterion::{Connective, Criterion, Quantifier};
use super::{Command, Notice, Result};
use crate::pick::storage::{FileName, List, Storage};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Selection {
    Unsorted,
    /// By id, where the BY clauses leave a tie.
    Sorted,
}

struct SortKey {
    attribute: Attribute,
    descending: bool,
}

/// What follows the file's name.
#[derive(Default)]
struct Clauses {
    ids: List,
    id_test: Option<Criterion>,
    criteria: Vec<Vec<Criterion>>,
    keys: Vec<SortKey>,
    /// Attributes whose values make the list, in place of the ids.
    outputs: Vec<Attribute>,
}

/// An item that was chosen.
struct Row {
    /// The values of each sort key.
    keys: Vec<List>,
    entries: List,
}

impl Clauses {
    fn need_bodies(&self) -> bool {
        let tested = self.criteria.iter().flatten().map(|criterion| &criterion.attribute);
        let sorted = self.keys.iter().map(|key| &key.attribute);
        tested.chain(sorted).chain(&self.outputs).any(Attribute::needs_body)
    }

    fn admit(&self, item: Item, storage: &mut dyn Storage) -> Result<bool> {
        if let Some(test) = &self.id_test
            && !test.holds(item, storage)?
        {
            return Ok(false);
        }
        'alternatives: for criteria in &self.criteria {
            for criterion in criteria {
                if !criterion.holds(item, storage)? {
                    continue 'alternatives;
                }
            }
            return Ok(true);
        }
        Ok(self.criteria.is_empty())
    }

    fn row(&self, item: Item, storage: &mut dyn Storage) -> Result<Row> {
        let keys = self.keys.iter().map(|key| key.attribute.values(item, storage));
        let mut row = Row { keys: keys.collect::<Result<_>>()?, entries: Vec::new() };
        row.entries.extend(self.outputs.is_empty().then(|| item.id.into()));
        for output in &self.outputs {
            let values = output.values(item, storage)?;
            row.entries.extend(values.into_iter().filter(|value| !value.is_empty()));
        }
        Ok(row)
    }

    fn compare(&self, left: &Row, right: &Row) -> Ordering {
        let by_key = |(key, (left, right)): (&SortKey, (&List, &List))| {
            let mut values = left.iter().zip(right).map(|(a, b)| key.attribute.compare(a, b));
            let order = values.find(|order| order.is_ne()).unwrap_or(left.len().cmp(&right.len()));
            if key.descending { order.reverse() } else { order }
        };
        let mut orders = self.keys.iter().zip(left.keys.iter().zip(&right.keys)).map(by_key);
        orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }
}

impl Command<'_> {
    /// Chooses among the ids in the sentence, or else those of the active list, or else all.
    pub(super) fn select(&mut self, selection: Selection) -> Result<List> {
        let (name, file) = self.open_file()?;
        let mut clauses = self.clauses(&name)?;
        if selection == Selection::Sorted {
            let defined = Attribute::find(self.storage, &name, b"@ID")?;
            let attribute = defined.unwrap_or_else(Attribute::item_id);
            clauses.keys.push(SortKey { attribute, descending: false });
        }
        let named = Some(std::mem::take(&mut clauses.ids)).filter(|ids| !ids.is_empty());
        let given = named.or(self.active.take());
        let must_read = given.is_some() || clauses.need_bodies();
        let reports_misses = given.is_some();
        let candidates = given.map_or_else(|| self.storage.ids(file), Ok)?;

        let mut rows = Vec::new();
        let mut body = Vec::new();
        for id in candidates {
            if Some(rows.len()) == self.sentence.limit {
                break;
            }
            body.clear();
            if must_read && !self.storage.read(file, &id, &mut body)? {
                self.notices.extend(reports_misses.then_some(Notice::NotOnFile(id)));
                continue;
            }
            let item = Item { id: &id, body: &body };
            if clauses.admit(item, self.storage)? {
                rows.push(clauses.row(item, self.storage)?);
            }
        }
        rows.sort_by(|left, right| clauses.compare(left, right));
        Ok(rows.into_iter().flat_map(|row| row.entries).collect())
    }

    fn clauses(&mut self, file: &FileName) -> Result<Clauses> {
        let ids = std::iter::from_fn(|| self.sentence.value().map(Vec::from)).collect();
        let (id_test, mut connective) =
            self.criterion(Attribute::item_id(), Quantifier::default())?;
        let id_test = Some(id_test).filter(Criterion::has_tests);
        let mut clauses = Clauses { ids, id_test, ..Clauses::default() };
        loop {
            let with = [(&["WITH", "IF"][..], false), (&["WITHOUT"], true)];
            let by = [(&["BY"][..], false), (&["BY-DSND", "BY.DSND"], true)];
            if let Some(descending) = self.sentence.one_of(&by) {
                clauses.keys.push(SortKey { attribute: self.attribute(file)?, descending });
                connective = Connective::parse(&mut self.sentence);
            } else if let Some(negated) =
                self.sentence.one_of(&with).or(connective.and(Some(false)))
            {
                let negated = negated != self.sentence.eat(&["NO", "NOT"]);
                let every = self.sentence.eat(&["EVERY", "EACH"]);
                let attribute = self.attribute(file)?;
                let (criterion, next) = self.criterion(attribute, Quantifier { negated, every })?;
                connective.unwrap_or(Connective::Or).join(&mut clauses.criteria, criterion);
                connective = next;
            } else if let Some(word) = self.sentence.next() {
                match Attribute::find(self.storage, file, word.text)? {
                    _ if word.quoted => clauses.ids.push(word.text.into()),
                    Some(output) => clauses.outputs.push(output),
                    None if word.is_filler() => {}
                    None => return Err(Notice::UnknownWord(word.text.into()).into()),
                }
            } else {
                return Ok(clauses);
            }
        }
    }

    fn criterion(
        &mut self,
        attribute: Attribute,
        quantifier: Quantifier,
    ) -> Result<(Criterion, Option<Connective>)> {
        Criterion::parse(attribute, quantifier, &mut self.sentence, self.storage)
    }

    fn attribute(&mut self, file: &FileName) -> Result<Attribute> {
        loop {
            let word = self.sentence.next().ok_or(Notice::ValueMissing)?;
            match Attribute::find(self.storage, file, word.text)? {
                Some(attribute) => return Ok(attribute),
                None if word.is_filler() => {}
                None => return Err(Notice::UnknownWord(word.text.into()).into()),
            }
        }
    }
}
