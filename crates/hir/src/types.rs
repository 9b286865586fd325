bitflags::bitflags! {
    /// A set of run-time types.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Types: u16 {
        const INT = 1;
        const FLOAT = 1 << 1;
        const BOOL = 1 << 2;
        const STR = 1 << 3;
        const FUNCTION = 1 << 4;
        const OBJECT = 1 << 5;
        const ARRAY = 1 << 6;
        const CLASS = 1 << 7;
        const NIL = 1 << 8;
        /// A list that never changes.
        const LIST = 1 << 9;
        /// What a function without a result gives, where that is not `nil`.
        const VOID = 1 << 10;
    }
}
