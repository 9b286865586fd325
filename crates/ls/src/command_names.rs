//! The commands that the server offers.

pub(crate) const RUN: &str = "brewin.run";
pub(crate) const BLESS: &str = "brewin.bless";
pub(crate) const SET_DIALECT: &str = "brewin.setDialect";
/// Carries a fix to a client that takes only commands as code actions.
pub(crate) const APPLY_EDIT: &str = "brewin.applyEdit";
pub(crate) const ALL: [&str; 4] = [RUN, BLESS, SET_DIALECT, APPLY_EDIT];
