//! Turns the table of nodes into types, accessors and the roles that they look for.

macro_rules! accessor {
    (name $role:ident) => {
        pub fn $role(&self) -> Option<SyntaxToken> {
            shape::child(&self.0, Self::ROLES, accessor!(@index $role))?.first_token()
        }
    };
    (many $role:ident) => {
        pub fn $role(&self) -> impl Iterator<Item = SyntaxNode> + use<> {
            shape::children(&self.0, Self::ROLES, accessor!(@index $role))
        }
    };
    (@index $role:ident) => {
        const { shape::index_of(Self::ROLES, stringify!($role)) }
    };
    ($one_or_optional:ident $role:ident) => {
        pub fn $role(&self) -> Option<SyntaxNode> {
            shape::child(&self.0, Self::ROLES, accessor!(@index $role))
        }
    };
}

macro_rules! nodes {
    ($(
        $(#[$doc:meta])*
        $name:ident($($kind:ident)|+) {
            $($role:ident: $count:ident($($sort:expr)?) $(if $only:ident)?),* $(,)?
        }
    )*) => {
        /// A node, by what it is.
        #[derive(Clone, Debug)]
        #[non_exhaustive]
        pub enum Node { $($name($name),)* Other(SyntaxNode) }

        impl Node {
            pub fn new(node: SyntaxNode) -> Node {
                match node.kind() {
                    $($(K::$kind)|+ => Node::$name($name(node)),)*
                    _ => Node::Other(node),
                }
            }
        }

        fn described_roles(kind: K) -> Option<&'static [Role]> {
            match kind {
                $($(K::$kind)|+ => Some($name::ROLES),)*
                _ => None,
            }
        }

        $(
            $(#[$doc])*
            #[derive(Clone, Debug)]
            pub struct $name(SyntaxNode);

            impl $name {
                const ROLES: &[Role] =
                    &[$(Role::$count(stringify!($role), $($sort)?)$(.only_in(K::$only))?),*];

                pub fn cast(node: SyntaxNode) -> Option<$name> {
                    matches!(node.kind(), $(K::$kind)|+).then(|| $name(node))
                }

                pub fn syntax(&self) -> &SyntaxNode {
                    &self.0
                }

                $(accessor!($count $role);)*
            }
        )*
    };
}

pub(super) use {accessor, nodes};
