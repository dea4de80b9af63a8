//! The operations of arranging, describing and citing, and of fields on annotations.

use super::{Project, operations::forward, parts::Parts};
use crate::{
    annotations::{Amendment, AnnotationView},
    catalogue::{
        Citation, DescribeReport, DescribedRow, DescriptionHit, DescriptionValue, LibraryTree, PageEntry,
        PagePlace,
    },
    fields::Field,
    library::CanvasView,
};
use postil_media::embedded::EmbeddedFact;
use postil_model::{FieldValue, Result};
use postil_store::{CanvasKey, NodeKey};
use std::{collections::BTreeMap, path::Path};

forward! {
    catalogue {
        /// Every canvas once, with each file's state checked.
        fn list() -> Result<Vec<CanvasView>>;
        /// The folders and documents, with what lies in the `unfolded` ones, or else in those that a `filter` finds.
        fn library_tree(unfolded: &[NodeKey], filter: &str) -> Result<LibraryTree>;
        /// How many annotations lie in each folder and document that has any.
        fn annotation_counts() -> Result<BTreeMap<NodeKey, i64>>;
        /// Those of these nodes that are pages.
        fn page_entries(keys: &[NodeKey]) -> Result<Vec<PageEntry>>;
        /// The pages in these nodes, at any depth and in order. 0 is the whole library.
        fn pages_in(nodes: &[NodeKey]) -> Result<Vec<NodeKey>>;
        /// The first page of the library.
        fn first_page() -> Result<Option<PageEntry>>;
        /// What a node lies in, or 0 at the top.
        fn parent_of(node: NodeKey) -> Result<NodeKey>;
        /// Where a canvas stands in the tree. Of several pages that show it, the `likely` one.
        fn page_place(canvas: CanvasKey, likely: Option<NodeKey>) -> Result<Option<PagePlace>>;
        /// A folder, document or page by its file, its address, or the end of its path in the library.
        fn find_node(name: &str) -> Result<NodeKey>;
        /// What follows `source:` in a search that means this node and no other.
        fn source_filter(node: NodeKey) -> Result<String>;
        /// Gives a node a name. An empty one goes back to its file's.
        fn rename(node: NodeKey, name: &str) -> Result<()>;
        /// Puts nodes into another, or with 0 at the top: before one of its children, or else last.
        fn move_nodes(nodes: &[NodeKey], parent: NodeKey, before: Option<NodeKey>) -> Result<()>;
        /// Makes a folder in the nearest folder around `parent`.
        fn new_folder(name: &str, parent: NodeKey) -> Result<NodeKey>;
        /// Keeps a query in the library.
        fn save_search(name: &str, query: &str) -> Result<NodeKey>;
        /// Makes a document of pages, where the first of them stood.
        fn group_pages(nodes: &[NodeKey], name: &str) -> Result<NodeKey>;
        /// Makes a page the first of a new document, which takes the rest of its pages too.
        fn split_document(page: NodeKey, name: &str) -> Result<NodeKey>;
        /// Puts what lies in a document or folder in its place.
        fn ungroup(node: NodeKey) -> Result<()>;
        /// Takes nodes out of the library, and says how many annotations went to the trash with them.
        fn remove_nodes(nodes: &[NodeKey]) -> Result<usize>;
        /// Where a node is.
        fn cite(node: NodeKey) -> Result<Citation>;
        /// The same for each of some canvases.
        fn cite_canvases(canvases: &[CanvasKey]) -> Result<Vec<Citation>>;
        /// Each node's description, with what it inherits.
        fn descriptions(nodes: &[NodeKey]) -> Result<Vec<DescribedRow>>;
        /// The values that all of some nodes have, and the fields in which they differ.
        fn shared_description(nodes: &[NodeKey]) -> Result<(Vec<DescriptionValue>, Vec<String>)>;
        /// Sets fields on nodes as one step, and says how many changed. An empty value clears a field.
        fn describe(nodes: &[NodeKey], values: &[(String, String)]) -> Result<usize>;
        /// Describes from a spreadsheet, EAD or METS, or with `is_preview` only says what that would do.
        fn describe_from(path: &Path, encoding: Option<&str>, is_preview: bool) -> Result<DescribeReport>;
        /// The fields that some description has, the built-in ones first.
        fn description_fields() -> Result<Vec<String>>;
        /// The values in use in a field that have a word starting like this, most used first.
        fn description_values(field: &str, typed: &str) -> Result<Vec<String>>;
        /// Nodes in the order of a field's values, or without one of their names.
        fn sorted_by(nodes: &[NodeKey], field: Option<&str>, is_descending: bool) -> Result<Vec<NodeKey>>;
        /// The nodes whose descriptions have a query's words, in the library's order.
        fn search_descriptions(query: &str, limit: usize) -> Result<Vec<DescriptionHit>>;
        /// What a canvas's file says of itself.
        fn file_facts(canvas: CanvasKey) -> Result<Vec<EmbeddedFact>>;
    }

    fields {
        /// The fields that have been defined, and then those that came with annotations.
        fn fields() -> Result<Vec<Field>>;
        /// Only the former.
        fn defined_fields() -> Result<Vec<Field>>;
        /// Adds a field, or changes the one with its name. Values stay as they are.
        fn define_field(field: &Field) -> Result<()>;
        /// Takes a field off the form. Annotations keep their values in it.
        fn remove_field(name: &str) -> Result<()>;
        /// Sets fields on annotations as one step, and says how many changed. An empty value clears a field.
        fn fill_fields(ids: &[String], values: &[(String, String)], gesture: Option<&str>) -> Result<u64>;
        /// Makes an annotation that has fields.
        fn create_with_fields(canvas: CanvasKey, content: &Amendment, values: &[(String, String)]) -> Result<AnnotationView>;
        /// As [`Self::amend`], setting fields in the same step.
        fn amend_with_fields(id: &str, amendment: &Amendment, values: &[(String, String)]) -> Result<AnnotationView>;
        /// An annotation's fields and attributes.
        fn fields_of(id: &str) -> Result<Vec<FieldValue>>;
        /// Some of the values in use in a field.
        fn field_values(name: &str) -> Result<Vec<String>>;
    }
}
