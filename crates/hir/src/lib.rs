//! The shared form of all five languages, and the table of rules that tells them apart.
//!
//! A [`Body`] holds no positions, so an edit elsewhere in the file leaves it equal; they are in
//! its [`SourceMap`]. Lexical scope is resolved here, by giving each local variable an identity
//! of its own. After that, every language finds a variable the same way: by its newest binding.

mod body;
mod declarations;
mod declared;
mod fault;
mod links;
mod lower;
mod outline;
mod program;
mod refusals;
mod rules;
mod source_map;
mod types;

pub use body::{
    BinaryOp, Body, Certainty, Check, Expr, ExprId, Failure, Fit, Handler, Literal, UnaryOp, Var,
};
pub use declarations::{Declarations, Struct};
pub use declared::{Interface, Requirement, Type};
pub use fault::Fault;
pub use links::{FnId, LinkedFunction, Links, NameId, Target};
pub use lower::{
    Lowered, Mode, forms_of_other_dialects, item_nodes, literal, lower_item, lower_item_among,
};
pub use outline::{Function, FunctionId, FunctionKind, Outline, Param, VarId, Variable};
pub use program::{Item, Program, choose_dialect};
pub use refusals::{Refusal, refusals};
pub use rules::{
    Builtin, BuiltinDef, CallNotation, Callees, Capture, Ending, Equality, Features, Hiding,
    Keyword, Lack, Numbers, Overloading, Position, Receiver, Rules, Scoping, Typing, Words, Yield,
    with_article,
};
pub use source_map::SourceMap;
pub use types::Types;
