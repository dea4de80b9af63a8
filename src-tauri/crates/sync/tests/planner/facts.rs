//! Short ways to state what is known of an annotation, and to read the planner's steps.

use postil_model::{Annotation, Body, Record, Rectangle, Shape, Target};
use postil_sync::{
    Dialect, Fetched, Name, PageDirectory, PageNames, Sharing,
    planner::{
        Agreement, Cause, Facts, Local, OnServer, Reference, RemoteFacts, Step, Translation, Version, Write,
        plan,
    },
};
use serde_json::{Value, json};
use std::collections::HashMap;

pub const ID: &str = "urn:uuid:00000000-0000-4000-8000-000000000001";
pub const SITE: &str = "https://site";
pub const SERVER_ID: &str = "https://site/1";
pub const CANVAS: &str = "https://site/canvas";
pub const PICTURE: &str = "https://site/a.tif/canvas/1";

pub fn body(purpose: &str, text: &str) -> Body {
    Body { id: purpose.into(), purpose: Some(purpose.into()), value: Some(text.into()), ..Body::default() }
}

/// A note on a square of 100 pixels at `x`, 100.
pub fn note(text: &str, x: f64) -> Annotation {
    let selector = Some(Shape::Rectangle(Rectangle::upright(x, 100.0, 100.0, 100.0)).into());
    Annotation {
        id: ID.into(),
        target: Target { selector, ..Target::default() },
        bodies: vec![body("commenting", text)],
        ..Annotation::default()
    }
}

pub fn reply(text: &str, parent: &str) -> Annotation {
    let target = Target { source: Some(parent.into()), ..Target::default() };
    Annotation { target, motivations: vec!["replying".into()], ..note(text, 0.0) }
}

/// A plain W3C record, as any tool might have written it.
pub fn record(text: &str, source: &str, x: u32) -> Value {
    let selector = json!({"type": "FragmentSelector", "value": format!("xywh={x},100,100,100")});
    json!({"body": {"type": "TextualBody", "value": text}, "target": {"source": source, "selector": selector}})
}

pub fn fetched(json: Value) -> Fetched {
    Fetched { id: SERVER_ID.into(), json, etag: None }
}

/// One row's facts, with everything owned.
pub struct Situation {
    pub remote: RemoteFacts,
    pub local: Option<Local>,
    pub agreed: Option<Agreement>,
    pub server: OnServer,
    pub page: PageNames,
    pub pages: PageDirectory,
    pub references: HashMap<String, Reference>,
}

pub fn name(iri: &str, side: f64) -> Name {
    Name { iri: iri.into(), size: Some((side, side)) }
}

pub fn on(dialect: Dialect) -> Situation {
    let page = PageNames::new(name(CANVAS, 1000.0), vec![name(CANVAS, 1000.0), name(PICTURE, 2000.0)]);
    let mut pages = PageDirectory::default();
    pages.add(page.clone());
    Situation {
        remote: RemoteFacts {
            dialect,
            url: SITE.into(),
            time: "2026-01-01T00:00:00Z".into(),
            read_only: false,
            sharing: Sharing::default(),
            signed_in: true,
            account: Some("reader".into()),
            too_many_vanished: false,
            accept_deletions: false,
        },
        local: None,
        agreed: None,
        server: OnServer::Unlisted,
        pages,
        page,
        references: HashMap::new(),
    }
}

impl Situation {
    /// Adds the next revision.
    pub fn saved(mut self, cause: Cause, mut annotation: Annotation) -> Self {
        annotation.target.source.get_or_insert(CANVAS.into());
        self.local.get_or_insert_default().history.insert(0, Version { annotation, is_live: true, cause });
        self.agreed.iter_mut().for_each(|agreed| agreed.is_settled = false);
        self
    }

    pub fn removed(self, cause: Cause) -> Self {
        let annotation = self.newest();
        self.saved(cause, annotation).with(|all| all.local.as_mut().unwrap().history[0].is_live = false)
    }

    fn newest(&self) -> Annotation {
        self.local.as_ref().unwrap().history[0].annotation.clone()
    }

    /// The newest revision was last synced as this record, which the server still has.
    pub fn synced_as(mut self, json: Value) -> Self {
        self.agreed = Some(Agreement {
            id: Some(SERVER_ID.into()),
            mine: self.newest(),
            theirs: Some(json.clone()),
            is_settled: true,
            may_edit: true,
            account: self.remote.account.clone(),
            missing: Some(Vec::new()),
            ..Agreement::default()
        });
        self.server_has(json)
    }

    /// The newest revision has been sent as Postil sends it.
    pub fn sent(self) -> Self {
        let annotation = self.newest();
        let json = self.remote.dialect.write(Record { annotation, original: None }).unwrap();
        self.synced_as(json)
    }

    pub fn server_has(mut self, json: Value) -> Self {
        self.server = OnServer::Fresh(fetched(json));
        self
    }

    pub fn edited_there(self, edit: impl FnOnce(&mut Value)) -> Self {
        let mut json = self.server.record().unwrap().json.clone();
        edit(&mut json);
        self.server_has(json)
    }

    pub fn refers_to(mut self, written: &str, server_id: Option<&str>) -> Self {
        let known = Reference::Known {
            local_id: "urn:parent".into(),
            server_id: server_id.map(str::to_owned),
            filed_under: None,
        };
        self.references.insert(written.into(), known);
        self
    }

    pub fn with(mut self, change: impl FnOnce(&mut Self)) -> Self {
        change(&mut self);
        self
    }

    pub fn plan(self) -> Vec<Step> {
        let own_pages = self.local.iter().map(|_| &self.page).collect();
        let translation =
            Translation { own_pages, pages: &self.pages, references: self.references, complete: None };
        let (local, agreed, server) = (self.local, self.agreed, self.server);
        plan(&Facts {
            remote: &self.remote,
            local,
            agreed,
            server,
            in_scope: true,
            may_edit: true,
            new_id: ID.into(),
            translation,
        })
        .unwrap()
    }

    /// The steps that a person could notice, in a line each.
    pub fn outcome(self) -> Vec<String> {
        let dialect = self.remote.dialect;
        let wire = |json: &Value| describe(&dialect.read(json, ID).unwrap());
        let line = |step: Step| match step {
            Step::Receive(record) => Some(format!("receive {}", describe(&record.annotation))),
            Step::Merge(record) => Some(format!("merge {}", describe(&record.annotation))),
            Step::RaiseConflict(theirs) => {
                Some(format!("conflict {}", theirs.map_or("deleted".into(), |one| describe(&one.annotation))))
            }
            Step::Send(outgoing) => Some(match &outgoing.write {
                Write::Create(json) => format!("create {}", wire(json)),
                Write::Update(json) => format!("update {}", wire(json)),
                Write::Delete => "delete".into(),
            }),
            Step::Remember(agreed) => {
                agreed.missing.filter(|parts| !parts.is_empty()).map(|parts| format!("missing {parts:?}"))
            }
            Step::ReadAgain(_) => Some("read again".into()),
            Step::ClearConflict | Step::SetOrigin(_) => None,
            other => Some(format!("{other:?}")),
        };
        self.plan().into_iter().filter_map(line).collect()
    }

    /// The record that would be sent.
    pub fn sent_record(self) -> Value {
        let written = self.plan().into_iter().find_map(|step| match step {
            Step::Send(outgoing) => Some(outgoing.write),
            _ => None,
        });
        match written {
            Some(Write::Create(json) | Write::Update(json)) => json,
            other => panic!("it sends {other:?}"),
        }
    }
}

fn describe(annotation: &Annotation) -> String {
    let words = annotation.bodies.iter().map(Body::text).collect::<Vec<_>>().join(" + ");
    let place = annotation.target.shape().map(|shape| format!(" at {}", shape.bounds().min_x));
    let page = annotation
        .target
        .source
        .as_ref()
        .filter(|source| *source == PICTURE)
        .map(|_| " on the picture".to_owned());
    let parent = annotation.parent().map(|parent| format!(" to {parent}"));
    [Some(words), place, page, parent].into_iter().flatten().collect()
}
