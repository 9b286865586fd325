//! Structs, interfaces, and the types in signatures and in `var`.

use brewin_syntax::ast;
use brewin_syntax::{SyntaxNode, SyntaxToken};

use super::scopes::ScopeKind;
use super::{Lowering, keyword_range};
use crate::declarations::{has_error, type_name};
use crate::{Expr, ExprId, Fault, FunctionId, FunctionKind, Param, Type, Typing};

/// Something that a declaration gives a type.
pub(super) struct Typed {
    pub(super) name: SyntaxToken,
    pub(super) annotation: Option<SyntaxNode>,
    pub(super) is_result: bool,
    /// A syntax error may have cost its annotation.
    pub(super) is_damaged: bool,
}

impl Typed {
    pub(super) fn variable(
        name: SyntaxToken,
        annotation: Option<SyntaxNode>,
        node: &SyntaxNode,
    ) -> Typed {
        let is_damaged = annotation.is_none() && has_error(node);
        Typed { name, annotation, is_result: false, is_damaged }
    }

    fn param(param: &ast::Param) -> Option<Typed> {
        let list = param.syntax().parent()?;
        Some(Typed::variable(param.name()?, param.type_ref(), &list))
    }
}

impl Lowering<'_> {
    pub(super) fn type_given(&self, typed: &Typed) -> Type {
        let (name, annotation) = (typed.name.text(), typed.annotation.clone());
        match typed.is_result {
            true => self.declarations.result(name, annotation, self.rules),
            false => self.declarations.declared(name, annotation, self.rules),
        }
    }

    /// The failure of a declaration that gives no valid type.
    pub(super) fn invalid_type(&mut self, typed: &Typed) -> Option<ExprId> {
        if !self.is_typed() || typed.is_damaged || self.type_given(typed) != Type::Unknown {
            return None;
        }
        let name = &typed.name;
        let (token, message) = match (self.rules.typing, &typed.annotation) {
            (Typing::ByLastLetter, _) => {
                (name.clone(), self.rules.bad_letter(name.text(), typed.is_result))
            }
            (_, None) => (name.clone(), self.rules.missing_type(name.text(), typed.is_result)),
            (_, Some(annotation)) => {
                let written = type_name(Some(annotation.clone()))?;
                let message = self.rules.no_such_type(written.text());
                (written, message)
            }
        };
        Some(self.failure(token.text_range(), Fault::InvalidType, message))
    }

    /// Gives a function its types, and returns the failures of those that are invalid.
    pub(super) fn signature(&mut self, id: FunctionId, function: &ast::Function) -> Vec<ExprId> {
        if !self.is_typed() {
            return Vec::new();
        }
        let mut failures = Vec::new();
        for (position, typed) in
            function.params().filter_map(|param| Typed::param(&param)).enumerate()
        {
            let variable = self.outline.functions[id].params[position].id;
            self.outline.variables[variable].ty = self.type_given(&typed);
            failures.extend(self.invalid_type(&typed));
        }
        let node = function.syntax();
        if let Some(name) = function.name().or_else(|| ast::tokens(node).next()) {
            let is_damaged = !self.outline.functions[id].has_whole_signature
                || node.children().any(|part| part.kind() == brewin_syntax::SyntaxKind::Error);
            let result = Typed { name, annotation: function.result(), is_result: true, is_damaged };
            self.outline.functions[id].result = self.type_given(&result);
            failures.extend(self.invalid_type(&result));
        }
        failures
    }

    /// A struct or an interface is an item whose parameters are its members.
    pub(super) fn type_definition(&mut self, definition: &ast::TypeDef) {
        let (node, name) = (definition.syntax(), definition.name());
        let focus = name.as_ref().map_or_else(|| keyword_range(node), SyntaxToken::text_range);
        let id = self.start_function(FunctionKind::Type, node.text_range(), focus);
        self.scopes.push(ScopeKind::Block);
        let owner = name.as_ref().map_or("", SyntaxToken::text);
        if let Some(name) = &name {
            self.outline.functions[id].name = Some(self.named(owner));
            self.check_type_name(name, definition.is_interface());
        }
        let mut members = Vec::new();
        for member in definition.members().filter_map(ast::Member::cast) {
            let Some(name) = member.name() else { continue };
            let is_repeated = self.scopes.has(name.text());
            let (variable, expr) = self.parameter(&name);
            members.push(Param { id: variable, is_ref: false, expr });
            let typed = Typed::variable(name, member.type_ref(), member.syntax());
            self.outline.variables[variable].ty = self.type_given(&typed);
            if definition.is_interface() {
                self.check_requirement(&member, &typed, is_repeated, owner);
            } else {
                self.check_member_type(&typed, owner);
            }
        }
        self.outline.functions[id].params = members.into();
        let body = self.sequence(std::iter::empty(), focus);
        self.finish_function(id, body);
    }

    fn refuse(&mut self, token: &SyntaxToken, fault: Fault, message: String) {
        if self.is_typed() {
            let failure = self.failure(token.text_range(), fault, message);
            self.refusals.push(failure);
        }
    }

    fn check_type_name(&mut self, name: &SyntaxToken, is_interface: bool) {
        let text = name.text();
        if is_interface && !matches!(text.as_bytes(), [b'A'..=b'Z']) {
            let message = format!("an interface's name must be one capital letter, not `{text}`");
            self.refuse(name, Fault::InvalidInterface, message);
        } else if !is_interface
            && !matches!(self.declarations.named(text), Type::Struct(_) | Type::Unknown)
        {
            self.refuse(name, Fault::DuplicateType, self.rules.type_defined_twice(text));
        }
    }

    /// A type may use only itself and those above it.
    fn check_member_type(&mut self, typed: &Typed, owner: &str) {
        let failure = self.invalid_type(typed);
        self.refusals.extend(failure);
        let (used, token, fault) =
            match (self.type_given(typed), type_name(typed.annotation.clone())) {
                (Type::Struct(used), Some(written)) => (used, written, Fault::InvalidType),
                (Type::Interface(used), _) => {
                    (used.name.clone(), typed.name.clone(), Fault::InvalidInterface)
                }
                _ => return,
            };
        if !owner.is_empty() && !self.declarations.is_known_to(&used, owner) {
            self.refuse(&token, fault, format!("`{used}` must be declared above `{owner}`"));
        }
    }

    fn check_requirement(
        &mut self,
        member: &ast::Member,
        typed: &Typed,
        is_repeated: bool,
        owner: &str,
    ) {
        if is_repeated {
            let message = format!("`{owner}` already has a member `{}`", typed.name.text());
            self.refuse(&typed.name, Fault::DuplicateDefinition, message);
        }
        let failure = self.invalid_type(typed);
        self.refusals.extend(failure);
        for param in member.params().into_iter().flatten().filter_map(|param| Typed::param(&param))
        {
            self.check_member_type(&param, owner);
        }
    }

    /// `new T`.
    pub(super) fn new_record(&mut self, new: &ast::NewObject) -> ExprId {
        let (range, declarations) = (new.syntax().text_range(), self.declarations);
        let Some(name) = type_name(new.type_ref()).filter(|_| self.is_typed()) else {
            return self.add_at(Expr::Broken(Box::default()), range);
        };
        let Some(record) = declarations.struct_named(name.text()) else {
            let message = format!("there is no struct `{}`", name.text());
            let value = self.add_at(Expr::Literal(crate::Literal::Nil), range);
            let check = crate::Check::Fails(Box::new(crate::Failure {
                fault: Fault::InvalidType,
                message,
            }));
            return self.add(Expr::Checked { value, check }, range, name.text_range());
        };
        let field = |(name, ty): &(smol_str::SmolStr, Type)| {
            (self.field_name(name, true), ty.default_value())
        };
        let fields = record.fields.iter().map(field).collect();
        self.add_at(Expr::NewRecord { name: name.text().into(), fields }, range)
    }
}
