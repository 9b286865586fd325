//! What a dialect has and how it behaves. The files in `rules/` name these.

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct Traits: u32 {
        /// Functions besides `main`, conditions, loops, booleans and every operator.
        const CONTROL = 1;
        /// A name is the newest binding on the call stack, and an assignment makes one.
        const DYNAMIC_SCOPE = 1 << 1;
        /// Functions start with `def`, and `var` declares a name for the whole function.
        const FUNCTION_SCOPE = 1 << 2;
        /// A declaration may hide a variable of an outer scope.
        const HIDING = 1 << 3;
        /// The loop is `for`, not `while`.
        const FOR_LOOPS = 1 << 4;
        /// Arguments and results are deep copies.
        const COPIES = 1 << 5;
        /// Arithmetic takes booleans as 1 and 0.
        const BOOLS_AS_INTS = 1 << 6;
        /// Conditions, logic and equality take integers as booleans.
        const INTS_AS_BOOLS = 1 << 7;
        /// Functions are values, and there are lambdas.
        const LAMBDAS = 1 << 8;
        const REFS = 1 << 9;
        /// `@` makes an object, and an assignment makes a field.
        const OBJECTS = 1 << 10;
        /// `proto` and `this`. A lambda shares the variables that hold an object or a closure.
        const PROTOTYPES = 1 << 11;
        /// Declared types and structs.
        const STRUCTS = 1 << 12;
        /// A name's last letter is its type. There are `bvar` and conversions.
        const LETTERS = 1 << 13;
        /// Interfaces, and methods with `selfo`.
        const INTERFACES = 1 << 14;
        /// Lazy evaluation, short circuits and exceptions.
        const LAZY = 1 << 15;
        /// Programs are expressions in square brackets.
        const FORMS = 1 << 16;
        const LISTS = 1 << 17;
    }
}
