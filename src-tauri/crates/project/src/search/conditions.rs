//! Conditions on fields in a search: `field:price`, `field:hand=A`, `field:price>=5`, `field:dated<1800`.

use crate::words::words;
use postil_model::{Annotation, FieldType, FieldValue, date_meaning, number_in};
use std::cmp::Ordering::{self, Equal, Greater, Less};

/// Each sign, and the orders that satisfy it. The longer come first.
const SIGNS: [(&str, &[Ordering]); 5] =
    [("<=", &[Less, Equal]), (">=", &[Greater, Equal]), ("=", &[Equal]), ("<", &[Less]), (">", &[Greater])];

pub struct Condition {
    pub field: String,
    /// `None` asks only that the field has a value.
    test: Option<(&'static [Ordering], String)>,
}

/// A date is before or after another only as a whole, and otherwise counts as the same.
fn order_of_dates(own: &str, wanted: &str) -> Option<Ordering> {
    let (own, wanted) = (date_meaning(own)?, date_meaning(wanted)?);
    let is_before =
        |last: Option<i64>, first: Option<i64>| last.zip(first).is_some_and(|(last, first)| last < first);
    Some(match (is_before(own.latest, wanted.earliest), is_before(wanted.latest, own.earliest)) {
        (true, _) => Less,
        (_, true) => Greater,
        _ => Equal,
    })
}

/// `None` where the two cannot be compared.
fn order(own: &FieldValue, wanted: &str) -> Option<Ordering> {
    let as_numbers = || number_in(&own.value)?.partial_cmp(&number_in(wanted)?);
    let is_same = own.term.as_deref() == Some(wanted)
        || own.value == wanted
        || !words(wanted).is_empty() && words(&own.value) == words(wanted);
    match own.kind {
        FieldType::Number => as_numbers(),
        FieldType::Date => order_of_dates(&own.value, wanted).or(is_same.then_some(Equal)),
        FieldType::YesNo => (FieldType::YesNo.checked(wanted).ok()? == own.value).then_some(Equal),
        _ => as_numbers().or(is_same.then_some(Equal)),
    }
}

impl Condition {
    pub fn parse(text: &str) -> Self {
        let (field, rest) = text.split_at(text.find(['=', '<', '>']).unwrap_or(text.len()));
        let test = SIGNS
            .into_iter()
            .find_map(|(sign, orders)| Some((orders, rest.strip_prefix(sign)?.trim().to_owned())));
        Self { field: field.trim().to_owned(), test: test.filter(|(_, wanted)| !wanted.is_empty()) }
    }

    pub fn is_met_by(&self, annotation: &Annotation) -> bool {
        let passes = |own: FieldValue| {
            self.test.as_ref().is_none_or(|(orders, wanted)| {
                order(&own, wanted).is_some_and(|found| orders.contains(&found))
            })
        };
        annotation.fields().filter(|own| postil_model::is_same_name(&own.name, &self.field)).any(passes)
    }
}
