//! The salsa database of one file. Programs have no imports, so files share nothing.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use brewin_base::{Diagnostic, Dialect, TextSize};
use brewin_hir::{Declarations, Mode, Rules, Typing};
use brewin_syntax::{GreenNode, Parse, SyntaxKind};
use salsa::Setter;
use smol_str::SmolStr;

use crate::facts::Facts;
use crate::model::{ItemView, LoweredItem, Model};
use crate::solution::Solution;
use crate::solve::Memo;

#[salsa::input]
struct File {
    parse: Parse,
    #[returns(copy)]
    rules: &'static Rules,
    /// It makes a solve quicker, and never changes its result.
    memo: Arc<Memo>,
}

/// An item is known by its name, so it keeps its queries when others come and go.
#[salsa::tracked]
struct Item<'db> {
    name: SmolStr,
    #[returns(copy)]
    file: File,
    #[tracked]
    tree: Tree,
}

struct Tree(GreenNode);

/// An edit leaves most functions' nodes shared, but rowan would still compare them in full.
impl PartialEq for Tree {
    fn eq(&self, other: &Tree) -> bool {
        std::ptr::eq(&*self.0, &*other.0) || self.0 == other.0
    }
}

fn item_name(green: &GreenNode) -> SmolStr {
    let mut nodes = green.children().filter_map(|child| child.into_node());
    let name = nodes.find(|node| node.kind() == SyntaxKind::Name.into());
    let token = name.and_then(|name| name.children().next()?.into_token());
    token.map(|token| token.text().into()).unwrap_or_default()
}

#[salsa::tracked]
fn placed_items<'db>(db: &'db dyn salsa::Database, file: File) -> Vec<(u32, Item<'db>)> {
    let nodes = brewin_hir::item_nodes(file.parse(db), file.rules(db), Mode::File);
    nodes
        .map(|(offset, green)| (offset.into(), Item::new(db, item_name(&green), file, Tree(green))))
        .collect()
}

/// An item's tree, which equals another that differs only in a function's body.
struct Head(GreenNode);

impl Head {
    fn parts(&self) -> impl Iterator<Item = impl PartialEq> {
        let is_function = self.0.kind() == SyntaxKind::Func.into();
        let parts = self.0.children();
        parts.filter(move |part| !is_function || part.kind() != SyntaxKind::Block.into())
    }
}

impl PartialEq for Head {
    fn eq(&self, other: &Head) -> bool {
        std::ptr::eq(&*self.0, &*other.0) || self.parts().eq(other.parts())
    }
}

#[salsa::tracked]
fn heads(db: &dyn salsa::Database, file: File) -> Vec<Head> {
    let nodes = brewin_hir::item_nodes(file.parse(db), file.rules(db), Mode::File);
    nodes.map(|(_, green)| Head(green)).collect()
}

#[salsa::tracked]
fn declarations(db: &dyn salsa::Database, file: File) -> Declarations {
    match file.rules(db) {
        rules if rules.typing == Typing::Dynamic => Declarations::default(),
        rules => Declarations::of_items(heads(db, file).iter().map(|head| &head.0), rules),
    }
}

/// All that follows from one item's text. It is one query, since each edit has to look at every
/// query of every item.
#[salsa::tracked(no_eq)]
fn lowered<'db>(db: &'db dyn salsa::Database, item: Item<'db>) -> Arc<LoweredItem> {
    let (file, tree) = (item.file(db), &item.tree(db).0);
    let rules = file.rules(db);
    let lowered = brewin_hir::lower_item_among(tree, rules, Mode::File, declarations(db, file));
    Arc::new(LoweredItem::new(lowered, rules))
}

#[salsa::tracked(no_eq)]
fn item_views(db: &dyn salsa::Database, file: File) -> Vec<ItemView> {
    let view = |&(offset, item)| ItemView {
        offset: TextSize::new(offset),
        item: Arc::clone(lowered(db, item)),
    };
    placed_items(db, file).iter().map(view).collect()
}

#[salsa::tracked]
fn facts(db: &dyn salsa::Database, file: File) -> Arc<[Arc<Facts>]> {
    item_views(db, file).iter().map(|view| Arc::clone(&view.item.facts)).collect()
}

#[salsa::tracked(no_eq)]
fn solution(db: &dyn salsa::Database, file: File) -> Solution {
    let (facts, check_cancelled) =
        (Arc::clone(facts(db, file)), || db.unwind_if_revision_cancelled());
    crate::solve::solve(file.rules(db), facts, file.memo(db), &check_cancelled)
}

#[salsa::tracked(no_eq)]
fn diagnostics(db: &dyn salsa::Database, file: File) -> Vec<Diagnostic> {
    let placed = item_views(db, file).iter().flat_map(|view| {
        let own = view.item.diagnostics.iter().cloned();
        own.map(|diagnostic| diagnostic.map_ranges(|range| range + view.offset))
    });
    crate::diagnostics::of_file(&model(db, file), placed.collect())
}

fn model(db: &dyn salsa::Database, file: File) -> Model<'_> {
    Model::new(file.parse(db), file.rules(db), item_views(db, file), solution(db, file))
}

#[salsa::db]
#[derive(Clone)]
struct Storage {
    storage: salsa::Storage<Self>,
}

#[salsa::db]
impl salsa::Database for Storage {}

/// One file and all that is known about it.
///
/// A clone is a snapshot for another thread. [`Database::set`] cancels the snapshots' queries
/// and waits until they are dropped.
#[derive(Clone)]
pub struct Database {
    db: Storage,
    file: File,
}

/// The file changed while a snapshot was being read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cancelled;

impl Database {
    pub fn new(parse: Parse, dialect: Dialect) -> Database {
        Database::on(salsa::Storage::new(None), parse, dialect)
    }

    fn on(storage: salsa::Storage<Storage>, parse: Parse, dialect: Dialect) -> Database {
        let (db, rules) = (Storage { storage }, Rules::of_parse(&parse, dialect));
        let file = File::new(&db, parse, rules, Arc::default());
        Database { db, file }
    }

    pub fn set(&mut self, parse: Parse, dialect: Dialect) {
        let rules = Rules::of_parse(&parse, dialect);
        if rules != self.rules() {
            self.file.set_rules(&mut self.db).to(rules);
        }
        self.file.set_parse(&mut self.db).to(parse);
    }

    /// Runs queries that an edit may cancel.
    pub fn unless_cancelled<T>(&self, read: impl FnOnce(&Database) -> T) -> Result<T, Cancelled> {
        salsa::Cancelled::catch(AssertUnwindSafe(|| read(self))).map_err(|_| Cancelled)
    }

    /// Lets an edit cancel long work that runs no query.
    pub fn check_cancelled(&self) {
        salsa::Database::unwind_if_revision_cancelled(&self.db);
    }

    pub fn parse(&self) -> &Parse {
        self.file.parse(&self.db)
    }

    pub fn rules(&self) -> &'static Rules {
        self.file.rules(&self.db)
    }

    /// The file's structs, interfaces and signatures.
    pub fn declarations(&self) -> &Declarations {
        declarations(&self.db, self.file)
    }

    pub fn model(&self) -> Model<'_> {
        model(&self.db, self.file)
    }

    /// In the order of the text. Those that a comment turns off are left out.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        diagnostics(&self.db, self.file)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;

    use brewin_base::{Edition, Language};

    use super::*;

    const PROGRAM: &str =
        "func a() { return 1; }\nfunc b() { return a(); }\nfunc main() { print(b()); }";

    /// The queries that run for the diagnostics of `edited`, after those of `PROGRAM`.
    fn queries_after(edited: &str) -> Vec<String> {
        queries_between(&Parse::new(Language::Brewin, PROGRAM), Dialect::V4, edited)
    }

    fn queries_between(parse: &Parse, dialect: Dialect, edited: &str) -> Vec<String> {
        let log = Arc::new(Mutex::new(Vec::new()));
        let events = Arc::clone(&log);
        let storage = salsa::Storage::new(Some(Box::new(move |event| {
            if let salsa::EventKind::WillExecute { database_key } = event.kind {
                events.lock().unwrap().push(database_key.ingredient_index());
            }
        })));
        let mut db = Database::on(storage, parse.clone(), dialect);
        db.diagnostics();
        log.lock().unwrap().clear();
        db.set(parse.with_text(edited), dialect);
        db.diagnostics();
        let ran = log.lock().unwrap();
        ran.iter()
            .map(|&index| salsa::Database::ingredient_debug_name(&db.db, index).into())
            .collect()
    }

    fn runs(queries: &[String]) -> [usize; 3] {
        ["declarations", "lowered", "solution"]
            .map(|name| queries.iter().filter(|ran| *ran == name).count())
    }

    #[test]
    fn editing_one_function_recomputes_no_other() {
        assert_eq!(runs(&queries_after(&PROGRAM.replace("return 1", "return \"one\""))), [0, 1, 1]);
    }

    #[test]
    fn an_edit_that_keeps_the_facts_skips_the_whole_program_step() {
        assert_eq!(runs(&queries_after(&PROGRAM.replace("return 1", "return  1"))), [0, 1, 0]);
        assert_eq!(runs(&queries_after(&format!("/* note */\n{PROGRAM}"))), [0, 0, 0]);
    }

    #[test]
    fn a_new_function_leaves_the_others_alone() {
        assert_eq!(runs(&queries_after(&format!("func c() {{ return; }}\n{PROGRAM}"))), [0, 1, 1]);
    }

    #[test]
    fn only_a_changed_signature_gathers_the_declarations_again() {
        let text = "func a(): int { return 1; }\nfunc main(): void { print(a()); }";
        let parse = Parse::of_edition(Language::Brewin, Edition::Fall2024, text);
        let after = |old, new| runs(&queries_between(&parse, Dialect::V3, &text.replace(old, new)));
        assert_eq!(after("return 1", "return 2"), [0, 1, 1]);
        assert_eq!(after("int", "bool"), [1, 2, 1]);
    }
}
