//! Finds the last state that both sides had in common, from which their edits are merged.

use super::{Facts, Local, Origin, Write};
use crate::{
    Dialect, Fetched,
    dialect::GENERATED,
    plan::{self, Base, same_work},
};
use postil_formats::markup;
use postil_model::{Annotation, Body, Record, Result};
use serde_json::Value;

impl Facts<'_> {
    /// A server's record in the project's terms.
    pub(super) fn read(&self, json: &Value, id: &str) -> Result<Annotation> {
        Ok(self.translation.to_local(self.remote.dialect.read(json, id)?))
    }

    /// `None` if the two sides have nothing in common. `there` is `theirs` in the server's terms.
    pub(super) fn base(
        &self,
        local: &Local,
        record: &Fetched,
        theirs: &Annotation,
        there: &Annotation,
    ) -> Result<Option<Base>> {
        let Some(agreed) = &self.agreed else { return self.base_in_history(local, theirs, there) };
        let read = |json: Option<&Value>| json.map(|json| self.read(json, &theirs.id)).transpose();
        let sent = match &agreed.unanswered {
            Some(Write::Create(json))
                if record.json.get(GENERATED).is_some_and(|time| *time != json[GENERATED]) =>
            {
                None
            }
            Some(Write::Create(json) | Write::Update(json)) => Some(json),
            _ => None,
        };
        let mine = self.translation.with_sources(agreed.mine.clone());
        Ok(match (read(agreed.theirs.as_ref())?, read(sent)?) {
            (None, Some(sent)) => Some(plan::after_lost_creation(mine, sent, theirs)),
            (Some(before), Some(sent)) => {
                Some(plan::after_lost_update(Base { mine, theirs: before }, &sent, theirs))
            }
            (Some(before), None) => Some(Base { mine, theirs: before }),
            (None, None) => self.base_in_history(local, theirs, there)?,
        })
    }

    /// For an annotation that both sides have though they never synced it: the version here that
    /// says what the server's does, or the one that the server's own manifest gave.
    fn base_in_history(
        &self,
        local: &Local,
        theirs: &Annotation,
        there: &Annotation,
    ) -> Result<Option<Base>> {
        let dialect = self.remote.dialect;
        let outgoing = |mine: &Annotation| self.translation.to_server(mine, dialect, Some(there));
        for mine in local.history.iter().map(|version| &version.annotation) {
            let Some(annotation) = outgoing(mine) else { continue };
            let as_it_is = self.translation.to_local(annotation.clone());
            let as_sent = self.read(&dialect.write(Record { annotation, original: None })?, &mine.id)?;
            let says_theirs = |own: Annotation| {
                let own = in_thread_of(
                    Annotation { properties: comparable_properties(&own, theirs), ..own },
                    theirs,
                );
                let own = if plan::same_selector(&own, theirs) { with_selector_of(own, theirs) } else { own };
                same_work(&own, &without_resaving(theirs.clone(), &own))
            };
            if says_theirs(as_sent) || says_theirs(as_it_is) {
                return Ok(Some(Base { mine: mine.clone(), theirs: theirs.clone() }));
            }
        }
        let embedded = local.history.last().filter(|_| local.origin == Origin::Manifest);
        Ok(embedded.and_then(|first| {
            let theirs = self.translation.to_local(outgoing(&first.annotation)?);
            Some(Base { mine: first.annotation.clone(), theirs: crate::dialect::without_bookkeeping(theirs) })
        }))
    }
}

/// Servers add and drop properties of their own. Only a review state is somebody's work.
fn comparable_properties(own: &Annotation, theirs: &Annotation) -> postil_model::Properties {
    if own.review() == theirs.review() { theirs.properties.clone() } else { own.properties.clone() }
}

fn with_selector_of(mut annotation: Annotation, other: &Annotation) -> Annotation {
    annotation.target.selector.clone_from(&other.target.selector);
    annotation
}

/// A reply never gets another parent, only another id for the same one.
pub(super) fn in_thread_of(mut version: Annotation, mine: &Annotation) -> Annotation {
    if version.parent().is_some() && mine.parent().is_some() {
        version.target.source.clone_from(&mine.target.source);
        version.additional_targets.clone_from(&mine.additional_targets);
    }
    version
}

/// Whether two bodies read the same in a viewer that shows HTML.
pub(super) fn reads_the_same(a: &Body, b: &Body) -> bool {
    let html =
        |body: &Body| markup::comparable_html(&markup::html_if_needed(body.text(), body.format.as_deref()));
    a.says_the_same_as(b) || (a.is_comment() && b.is_comment() && html(a) == html(b))
}

/// An editor that saves a note untouched still rewrites its HTML. That is no edit.
pub(super) fn without_resaving(mut theirs: Annotation, before: &Annotation) -> Annotation {
    for body in theirs.bodies.iter_mut().filter(|body| body.format.as_deref() == Some(markup::HTML)) {
        if let Some(old) = before.bodies.iter().find(|old| reads_the_same(old, body)) {
            (body.value, body.format) = (old.value.clone(), old.format.clone());
        }
    }
    theirs
}

/// The first release joined all notes into an Annotator record's one text. This takes them apart
/// again, so that an edit of that text does not double them.
pub(super) fn unjoined(mut theirs: Annotation, base: &Base, dialect: Dialect) -> Annotation {
    let notes =
        |one: &Annotation| one.bodies.iter().filter(|body| !body.is_tag()).cloned().collect::<Vec<_>>();
    let own = notes(&base.mine);
    let joined = own.iter().map(Body::text).collect::<Vec<_>>().join("\n\n");
    let was_joined = own.len() > 1 && matches!(&notes(&base.theirs)[..], [text] if text.text() == joined);
    if dialect != Dialect::Annotator || !was_joined || notes(&theirs).len() != 1 {
        return theirs;
    }
    let text = notes(&theirs).remove(0).text().to_owned();
    theirs.bodies.retain(Body::is_tag);
    let mut rest = Some(text.as_str());
    let mut parts: Vec<Body> = Vec::new();
    // From the end, each takes its own words if they are still there, or else the last paragraph.
    for body in own[1..].iter().rev() {
        let cut = rest.and_then(|text| {
            let unchanged = text.strip_suffix(body.text()).and_then(|start| start.strip_suffix("\n\n"));
            unchanged.map(|start| (start, body.text())).or(text.rsplit_once("\n\n"))
        });
        if let Some((start, words)) = cut {
            let value = body.value.as_ref().map(|_| words.to_owned());
            parts.insert(0, Body { value, ..body.clone() });
            rest = Some(start);
        }
    }
    parts.insert(0, Body { value: rest.map(str::to_owned), ..own[0].clone() });
    theirs.bodies.splice(..0, parts);
    theirs
}
