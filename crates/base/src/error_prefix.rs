//! What Brewin writes before the kind of an error, in messages and in `*OUT*` blocks.

/// [`ERROR_PREFIX`] as a literal, for `concat!`.
#[macro_export]
macro_rules! error_prefix {
    () => {
        "ErrorType."
    };
}

/// Stands before the kind of an error, such as `NAME_ERROR`.
pub const ERROR_PREFIX: &str = error_prefix!();
