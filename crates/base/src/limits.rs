//! The fixed limits on a source file. The limits on a run belong to the interpreter.

/// The largest source file, in bytes.
pub const SOURCE_BYTES: usize = 16 << 20;

/// How deep statements and expressions may nest, chains of operators included.
pub const TREE_DEPTH: u32 = 1_000;

/// The stack that a thread needs to take the deepest allowed tree through any feature.
pub const THREAD_STACK_BYTES: usize = 32 << 20;
