//! The editor features, one file each: offsets in, plain data out. Nothing here knows the
//! Language Server Protocol, and everything works on a file with syntax errors.

mod assists;
mod call_hierarchy;
mod comments;
mod completion;
mod delays;
mod describe;
mod exceptions;
mod explore;
mod folding;
mod hover;
mod inlay_hints;
mod live;
mod markup;
mod navigation;
mod outline;
mod rename;
mod run;
mod selection;
mod semantic_tokens;
mod signature_help;
mod syntax_tree;
mod tokens;
mod type_names;

pub use assists::{assists, set_dialect};
pub use call_hierarchy::{CallItem, Calls, call_item, incoming_calls, outgoing_calls};
pub use comments::toggle_comment;
pub use completion::{Completion, CompletionKind, Completions, completions};
pub use delays::{DelayHint, delay_hints};
pub use explore::{Exploration, Finding, explore};
pub use folding::{Fold, folds};
pub use hover::{Hover, hover};
pub use inlay_hints::{InlayHint, InlayKind, inlay_hints};
pub use live::{Live, follow_edit, live_results};
pub use markup::Markup;
pub use navigation::{Reference, Target, definitions, references, type_definitions};
pub use outline::{Symbol, SymbolKind, outline};
pub use rename::{prepare_rename, rename};
pub use run::{Failure, Ran, entry_point, run};
pub use selection::selection_ranges;
pub use semantic_tokens::{Modifiers, SemanticToken, TokenKind, semantic_tokens};
pub use signature_help::{Signature, SignatureHelp, signature_help};
pub use syntax_tree::syntax_tree;
pub use type_names::TypeKind;
