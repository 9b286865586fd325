//! Values, and the cells, objects and closures behind them, with what each has been through.

use std::rc::Rc;

use brewin_syntax::ast;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::laziness::Thunk;
use super::variables::Binding;
use super::{Run, Stop};

pub(super) type CellId = usize;
pub(super) type ObjectId = usize;
pub(super) type ClosureId = usize;

/// Python's `deepcopy` of a closure also copies its syntax tree, which is slow.
const MAX_COPIED_CLOSURES: usize = 24;
const MAX_CELLS: usize = 1500;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    Int(i64),
    Bool(bool),
    Str(SmolStr),
    /// With the struct that it was stored as.
    Nil(Option<SmolStr>),
    Void,
    Object(ObjectId),
    Closure(ClosureId),
    /// All the top-level functions of this name.
    Overloads(SmolStr),
    Thunk(usize),
    List(Rc<[Value]>),
}

impl Value {
    /// Its type, as facts spell it.
    pub(super) fn sort(&self) -> &'static str {
        match self {
            Value::Int(_) => "int",
            Value::Bool(_) => "bool",
            Value::Str(_) => "string",
            Value::Nil(_) => "nil",
            Value::Void => "void",
            Value::Object(_) => "object",
            Value::Closure(_) | Value::Overloads(_) => "function",
            Value::Thunk(_) => "thunk",
            Value::List(_) => "list",
        }
    }

    pub(super) fn has_identity(&self) -> bool {
        matches!(self, Value::Object(_) | Value::Closure(_))
    }
}

#[derive(Clone)]
pub(super) struct Cell {
    pub(super) value: Value,
    /// Its declared type.
    pub(super) declared: SmolStr,
    /// The route of the last write, such as `ref`, and the call that it was made in.
    pub(super) writer: Option<(&'static str, usize)>,
    /// The cells that it was copied from or to, and how.
    pub(super) relatives: Vec<(CellId, &'static str)>,
    /// A cell that a course's solution wrongly takes for the same one.
    pub(super) twin: Option<CellId>,
    /// Facts that the next read shows. A write clears them.
    pub(super) on_read: Vec<(&'static str, &'static str)>,
    /// A fact that any write shows.
    pub(super) on_write: Option<&'static str>,
}

#[derive(Clone, Default)]
pub(super) struct Object {
    pub(super) fields: Vec<(SmolStr, CellId)>,
    pub(super) struct_name: Option<SmolStr>,
    /// How it was last copied, or came to be as a copy.
    pub(super) copied: Option<&'static str>,
    /// The variable through which a field was last written.
    pub(super) written_as: SmolStr,
}

impl Object {
    pub(super) fn field(&self, name: &str) -> Option<CellId> {
        self.fields.iter().find(|(own, _)| own == name).map(|&(_, cell)| cell)
    }
}

#[derive(Clone)]
pub(super) struct Closure {
    pub(super) code: ast::Function,
    pub(super) captured: Vec<Binding>,
    pub(super) copied: Option<&'static str>,
    /// A fact that a call of it shows.
    pub(super) on_call: Option<&'static str>,
    /// The call in which it was made.
    pub(super) maker: usize,
}

#[derive(Default)]
pub(super) struct Memory {
    pub(super) cells: Vec<Cell>,
    pub(super) objects: Vec<Object>,
    pub(super) closures: Vec<Closure>,
    pub(super) thunks: Vec<Thunk>,
    copied_closures: usize,
}

/// One deep copy in progress: what each thing has become.
#[derive(Default)]
pub(super) struct Copying {
    pub(super) how: &'static str,
    pub(super) cells: FxHashMap<CellId, CellId>,
    objects: FxHashMap<ObjectId, ObjectId>,
    closures: FxHashMap<ClosureId, ClosureId>,
}

impl Copying {
    pub(super) fn new(how: &'static str) -> Copying {
        Copying { how, ..Copying::default() }
    }
}

impl Memory {
    pub(super) fn cell(&mut self, value: Value) -> CellId {
        self.cells.push(Cell {
            value,
            declared: SmolStr::default(),
            writer: None,
            relatives: Vec::new(),
            twin: None,
            on_read: Vec::new(),
            on_write: None,
        });
        self.cells.len() - 1
    }

    /// From now on a write to one of the two must not show in the other.
    pub(super) fn relate(&mut self, copy: CellId, original: Option<CellId>, how: &'static str) {
        if let Some(original) = original.filter(|&original| original != copy) {
            self.cells[copy].relatives.push((original, how));
            self.cells[original].relatives.push((copy, how));
        }
    }

    pub(super) fn pair(&mut self, one: CellId, other: CellId) {
        let older = [one, other].map(|cell| self.cells[cell].twin);
        // Only pairs are followed, so a third twin is in doubt at once.
        for cell in older.into_iter().flatten().filter(|cell| ![one, other].contains(cell)) {
            self.cells[cell].on_read.push(("solution", "shares-cell"));
            self.cells[cell].on_write = Some("solution:shares-cell");
        }
        self.cells[one].twin = Some(other);
        self.cells[other].twin = Some(one);
    }

    pub(super) fn write(&mut self, cell: CellId, value: Value) {
        self.cells[cell].on_read.clear();
        for (relative, how) in std::mem::take(&mut self.cells[cell].relatives) {
            self.cells[relative].relatives.retain(|&(other, _)| other != cell);
            if self.cells[relative].value != value {
                self.cells[relative].on_read.push(("apart", how));
            }
        }
        if let Some(twin) = self.cells[cell].twin {
            self.cells[twin].on_read.push(("solution", "shares-cell"));
        }
        self.cells[cell].value = value;
    }

    pub(super) fn copy_cell(&mut self, cell: CellId, copying: &mut Copying) -> Run<CellId> {
        if let Some(&copy) = copying.cells.get(&cell) {
            return Ok(copy);
        }
        if self.cells.len() > MAX_CELLS {
            return Err(Stop::TooHeavy);
        }
        let copy = self.cell(Value::Void);
        copying.cells.insert(cell, copy);
        self.cells[copy].value = self.copy(self.cells[cell].value.clone(), copying)?;
        let doubts = self.cells[cell].on_read.iter().filter(|(topic, _)| *topic == "solution");
        self.cells[copy].on_read = doubts.copied().collect();
        if let Some(&twin) = self.cells[cell].twin.and_then(|twin| copying.cells.get(&twin)) {
            self.pair(copy, twin);
        }
        self.relate(copy, Some(cell), copying.how);
        Ok(copy)
    }

    pub(super) fn copy(&mut self, value: Value, copying: &mut Copying) -> Run {
        match value {
            Value::Object(object) => {
                if let Some(&copy) = copying.objects.get(&object) {
                    return Ok(Value::Object(copy));
                }
                let copy = self.objects.len();
                copying.objects.insert(object, copy);
                self.objects[object].copied = Some(copying.how);
                self.objects.push(self.objects[object].clone());
                for index in 0..self.objects[copy].fields.len() {
                    let cell = self.copy_cell(self.objects[copy].fields[index].1, copying)?;
                    self.objects[copy].fields[index].1 = cell;
                }
                Ok(Value::Object(copy))
            }
            Value::Closure(closure) => {
                if let Some(&copy) = copying.closures.get(&closure) {
                    return Ok(Value::Closure(copy));
                }
                self.copied_closures += 1;
                if self.copied_closures > MAX_COPIED_CLOSURES {
                    return Err(Stop::TooHeavy);
                }
                let copy = self.closures.len();
                copying.closures.insert(closure, copy);
                self.closures[closure].copied = Some(copying.how);
                self.closures.push(self.closures[closure].clone());
                for index in 0..self.closures[copy].captured.len() {
                    let cell = self.copy_cell(self.closures[copy].captured[index].cell, copying)?;
                    self.closures[copy].captured[index].cell = cell;
                }
                Ok(Value::Closure(copy))
            }
            other => Ok(other),
        }
    }
}
