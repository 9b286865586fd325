//! What each dialect has. Dialects have no order: one may lack what an earlier one brought.

use brewin_base::Dialect;

use super::Rules;

bitflags::bitflags! {
    /// The parts of a language that one of its dialects may lack.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Features: u32 {
        /// Named functions besides the one where a run starts.
        const FUNCTIONS = 1;
        /// `if`, loops and `return`, as far as the grammar has them.
        const CONTROL_FLOW = 1 << 1;
        /// Operators besides binary `+`, `-`, `*` and `/`.
        const ALL_OPERATORS = 1 << 2;
        /// Literals that are keywords, such as `true` and `nil`.
        const CONSTANTS = 1 << 3;
        /// The built-in that reads a line as a string.
        const STRING_INPUT = 1 << 4;
        /// A variable may hold a function, and a function's name is a value.
        const FUNCTION_VALUES = 1 << 5;
        /// Functions without a name.
        const LAMBDAS = 1 << 6;
        /// Parameters that share the caller's variable.
        const REF_PARAMETERS = 1 << 7;
        /// Objects and their fields.
        const OBJECTS = 1 << 8;
        /// `*` and `/`.
        const PRODUCTS = 1 << 9;
        /// Lists in braces.
        const LISTS = 1 << 10;
        /// Types after names, and structs.
        const ANNOTATIONS = 1 << 11;
        /// `try` and `raise`.
        const EXCEPTIONS = 1 << 12;
        /// `bvar`.
        const BLOCK_VARIABLES = 1 << 13;
        /// `int(…)`, `str(…)` and `bool(…)`.
        const CONVERSIONS = 1 << 14;
        const INTERFACES = 1 << 15;
        /// Calls of fields.
        const METHODS = 1 << 16;
    }
}

/// A feature that a file's dialect lacks and another dialect of its language has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lack {
    /// The file's dialect.
    pub current: Dialect,
    /// The first dialect that has the feature.
    pub needed: Dialect,
    /// A program that uses the feature runs all the same, so a warning is enough.
    pub is_tolerated: bool,
}

impl Rules {
    pub fn has(&self, features: Features) -> bool {
        self.features.contains(features)
    }

    pub fn has_dialects(&self) -> bool {
        self.dialect.is_some()
    }

    /// The rules of each dialect of this edition, in the course's order. Empty without dialects.
    pub fn dialects(&self) -> impl Iterator<Item = &'static Rules> + use<> {
        let own = (self.language, self.edition);
        Rules::all()
            .filter(move |rules| (rules.language, rules.edition) == own && rules.has_dialects())
    }

    /// `None` if this dialect has `feature`, or if no change of dialect would bring it.
    pub fn lack(&self, feature: Features) -> Option<Lack> {
        let current = self.dialect.filter(|_| !self.has(feature))?;
        let needed = self.dialects().find(|other| other.has(feature))?.dialect?;
        Some(Lack { current, needed, is_tolerated: self.tolerated.contains(feature) })
    }

    /// Whether another dialect has something that this one lacks.
    pub fn lacks_any(&self) -> bool {
        self.dialects().any(|other| !self.has(other.features))
    }
}
