//! What one item must know of the others, in a language with declared types.

use std::sync::Arc;

use brewin_syntax::ast;
use brewin_syntax::{GreenNode, Parse, SyntaxKind, SyntaxNode};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::{Features, Interface, Requirement, Rules, Type, Typing};

/// A file's structs, interfaces and signatures, without positions. It is empty in a language
/// without declared types.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Declarations {
    structs: FxHashMap<SmolStr, Struct>,
    interfaces: FxHashMap<SmolStr, Arc<Interface>>,
    /// Each type's place in the order of the file.
    positions: FxHashMap<SmolStr, usize>,
    functions: FxHashMap<SmolStr, Vec<Signature>>,
    /// Those that were declared at a prompt.
    variables: FxHashMap<SmolStr, Type>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Struct {
    pub fields: Vec<(SmolStr, Type)>,
    /// False if a syntax error may have cost fields.
    pub is_whole: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Signature {
    pub(crate) params: Box<[(SmolStr, Type)]>,
    pub(crate) result: Type,
}

impl Struct {
    pub fn field(&self, name: &str) -> Option<&Type> {
        self.fields.iter().find(|(own, _)| own == name).map(|(_, ty)| ty)
    }
}

pub(crate) fn has_error(node: &SyntaxNode) -> bool {
    node.descendants_with_tokens()
        .any(|part| matches!(part.kind(), SyntaxKind::Error | SyntaxKind::Missing))
}

pub(crate) fn type_name(type_ref: Option<SyntaxNode>) -> Option<brewin_syntax::SyntaxToken> {
    ast::TypeRef::cast(type_ref?)?.name()
}

fn requirement(member: &ast::Member) -> Option<Requirement> {
    let named = |param: ast::Param| Some((param.name()?.text().into(), param.is_ref()));
    let params = member.params().map(|params| params.filter_map(named).collect());
    Some(Requirement { name: member.name()?.text().into(), params })
}

impl Declarations {
    pub fn of(parse: &Parse, rules: &Rules) -> Declarations {
        let mut declarations = Declarations::default();
        declarations.add(parse, rules);
        declarations
    }

    /// As [`Declarations::of`], from the trees of [`item_nodes`](crate::item_nodes).
    pub fn of_items<'g>(items: impl Iterator<Item = &'g GreenNode>, rules: &Rules) -> Declarations {
        let mut declarations = Declarations::default();
        declarations.add_items(items.cloned().map(SyntaxNode::new_root), rules);
        declarations
    }

    /// Takes in more text, as typed at a prompt. What it declares replaces what was there.
    pub fn add(&mut self, parse: &Parse, rules: &Rules) {
        self.add_items(parse.root().children(), rules);
    }

    fn add_items(&mut self, items: impl Iterator<Item = SyntaxNode>, rules: &Rules) {
        if rules.typing == Typing::Dynamic {
            return;
        }
        let items: Vec<SyntaxNode> = items.collect();
        let types: Vec<_> = items.iter().cloned().filter_map(ast::TypeDef::cast).collect();
        for name in types.iter().filter_map(ast::TypeDef::name) {
            let next = self.positions.len();
            self.positions.entry(name.text().into()).or_insert(next);
        }
        // Of two types with one name, the later is the mistake.
        types.iter().rev().for_each(|definition| _ = self.add_type(definition, rules));
        for function in items.into_iter().filter_map(ast::Function::cast) {
            self.add_function(&function, rules);
        }
    }

    fn add_type(&mut self, definition: &ast::TypeDef, rules: &Rules) -> Option<()> {
        let name = SmolStr::from(definition.name()?.text());
        let members = definition.members().filter_map(ast::Member::cast);
        if definition.is_interface() {
            let members = Some(members.filter_map(|member| requirement(&member)).collect());
            self.interfaces.insert(name.clone(), Arc::new(Interface { name, members }));
            return Some(());
        }
        let mut fields: Vec<(SmolStr, Type)> = Vec::new();
        for member in members {
            let Some(name) = member.name() else { continue };
            let ty = self.declared(name.text(), member.type_ref(), rules);
            match fields.iter_mut().find(|(own, _)| own == name.text()) {
                Some(earlier) => earlier.1 = ty,
                None => fields.push((name.text().into(), ty)),
            }
        }
        self.structs.insert(name, Struct { fields, is_whole: !has_error(definition.syntax()) });
        Some(())
    }

    fn add_function(&mut self, function: &ast::Function, rules: &Rules) -> Option<()> {
        let name = function.name()?;
        // Where names carry the types, a call needs only to know that the function exists.
        let signature = (rules.typing == Typing::Annotated).then(|| {
            let typed = |param: ast::Param| {
                let name = param.name()?;
                Some((name.text().into(), self.declared(name.text(), param.type_ref(), rules)))
            };
            let params = function.params().filter_map(typed).collect();
            Signature { params, result: self.result(name.text(), function.result(), rules) }
        });
        self.functions.entry(name.text().into()).or_default().extend(signature);
        Some(())
    }

    /// Makes a variable known to input at a prompt, or in a debugger.
    pub fn add_variable(&mut self, name: &str, ty: Type) {
        self.variables.insert(name.into(), ty);
    }

    /// The type that an annotation names.
    pub fn named(&self, name: &str) -> Type {
        match name {
            "int" => Type::Int,
            "bool" => Type::Bool,
            "string" => Type::Str,
            "void" => Type::Void,
            _ if self.positions.contains_key(name) => Type::Struct(name.into()),
            _ => Type::Unknown,
        }
    }

    /// The type that a name's last letter gives.
    pub fn lettered(&self, name: &str, rules: &Rules) -> Type {
        match name.chars().last() {
            Some('i') => Type::Int,
            Some('b') => Type::Bool,
            Some('s') => Type::Str,
            Some('o') => Type::Object,
            Some('v') => Type::Void,
            Some('f') if rules.has(Features::FUNCTION_VALUES) => Type::Function,
            Some('A'..='Z') if rules.has(Features::INTERFACES) => {
                let name = &name[name.len() - 1..];
                let undeclared = || Arc::new(Interface { name: name.into(), members: None });
                Type::Interface(self.interfaces.get(name).cloned().unwrap_or_else(undeclared))
            }
            _ => Type::Unknown,
        }
    }

    /// The type of a function's result. `name` may be a lambda's keyword.
    pub(crate) fn result(&self, name: &str, annotation: Option<SyntaxNode>, rules: &Rules) -> Type {
        match rules.typing {
            Typing::ByLastLetter if rules.is_entry_function(name) => Type::Void,
            _ => self.written(name, annotation, rules),
        }
    }

    /// The type of a variable, a parameter or a field. None of them can be void.
    pub(crate) fn declared(
        &self,
        name: &str,
        annotation: Option<SyntaxNode>,
        rules: &Rules,
    ) -> Type {
        match self.written(name, annotation, rules) {
            Type::Void => Type::Unknown,
            ty => ty,
        }
    }

    fn written(&self, name: &str, annotation: Option<SyntaxNode>, rules: &Rules) -> Type {
        match rules.typing {
            Typing::Dynamic => Type::Unknown,
            Typing::Annotated => {
                type_name(annotation).map_or(Type::Unknown, |name| self.named(name.text()))
            }
            Typing::ByLastLetter => self.lettered(name, rules),
        }
    }

    pub fn struct_named(&self, name: &str) -> Option<&Struct> {
        self.structs.get(name)
    }

    /// The structs or interfaces, in the order of the file.
    pub fn type_names(&self) -> Vec<&SmolStr> {
        let mut names: Vec<_> = self.positions.keys().collect();
        names.sort_by_key(|&name| self.positions[name]);
        names
    }

    /// Whether the type `name` is `user` itself or stands above it.
    pub(crate) fn is_known_to(&self, name: &str, user: &str) -> bool {
        matches!((self.positions.get(name), self.positions.get(user)), (Some(a), Some(b)) if a <= b)
    }

    pub(crate) fn has_function(&self, name: &str) -> bool {
        self.functions.contains_key(name)
    }

    pub(crate) fn signature(&self, name: &str, arity: usize) -> Option<&Signature> {
        self.functions.get(name)?.iter().rfind(|signature| signature.params.len() == arity)
    }

    pub(crate) fn variable(&self, name: &str) -> Option<&Type> {
        self.variables.get(name)
    }
}
