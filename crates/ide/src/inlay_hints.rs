use brewin_analysis::{Database, Loc, Model, Route};
use brewin_base::{TextRange, TextSize};
use brewin_hir::{Expr, ExprId, FunctionKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InlayKind {
    ParameterName,
    RefArgument,
    Captures,
    /// What a line printed in the background run.
    Output,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InlayHint {
    pub offset: TextSize,
    pub kind: InlayKind,
    pub label: String,
}

const MOST_CAPTURES: usize = 6;

/// The hints inside `range`, in order.
pub fn inlay_hints(db: &Database, range: TextRange) -> Vec<InlayHint> {
    let model = db.model();
    let mut hints = Vec::new();
    let mut captured: Vec<(Loc, &str, Route)> = Vec::new();
    for (loc, expr) in model.exprs_near(range) {
        db.check_cancelled();
        match expr {
            Expr::Call { callee, arguments, .. } if model.range(loc).intersect(range).is_some() => {
                argument_hints(model, loc, loc.to(*callee), arguments, &mut hints);
            }
            Expr::Var(_)
                if model.function(model.enclosing_function(loc)).0.kind
                    == FunctionKind::Closure =>
            {
                captures(model, loc, &mut captured);
            }
            _ => {}
        }
    }
    captured.sort_unstable();
    captured.dedup();
    hints.extend(
        captured.chunk_by(|a, b| a.0 == b.0).filter_map(|names| capture_hint(model, names)),
    );
    hints.retain(|hint| range.contains_inclusive(hint.offset));
    hints.sort_by_key(|hint| hint.offset);
    hints
}

fn argument_hints(
    model: Model<'_>,
    call: Loc,
    callee: Loc,
    arguments: &[ExprId],
    hints: &mut Vec<InlayHint>,
) {
    let callees = model.callees(call);
    for (position, &argument) in (model.implicit_arguments(callee)..).zip(arguments) {
        let range = model.range(call.to(argument));
        let mut params = callees.iter().map(|&id| {
            let (function, outline) = model.function(id);
            (
                function.params[position].is_ref,
                outline.variables[function.params[position].id].name.as_str(),
            )
        });
        let Some((is_ref, name)) =
            params.next().filter(|&first| !range.is_empty() && params.all(|other| other == first))
        else {
            continue;
        };
        let offset = start_with_parentheses(model, callee, range);
        let repeats_name =
            model.body(call).name_of(argument).is_some_and(|own| own.eq_ignore_ascii_case(name));
        hints.extend(model.rules().ref_mark().filter(|_| is_ref).map(|mark| InlayHint {
            offset,
            kind: InlayKind::RefArgument,
            label: mark.to_owned(),
        }));
        hints.extend((!repeats_name).then(|| InlayHint {
            offset,
            kind: InlayKind::ParameterName,
            label: format!("{name}:"),
        }));
    }
}

/// Lowering drops parentheses, but a hint belongs before them.
fn start_with_parentheses(model: Model<'_>, callee: Loc, argument: TextRange) -> TextSize {
    // Finding a node costs its depth, so it is done only where it may matter.
    if model.text(TextRange::up_to(argument.start())).trim_end().ends_with(',')
        || model.range(callee).end() + TextSize::new(1) == argument.start()
    {
        return argument.start();
    }
    let nodes = model.parse().root().covering_element(argument).ancestors().take_while(|node| {
        node.kind() == brewin_syntax::SyntaxKind::Paren || node.text_range() == argument
    });
    nodes.last().map_or(argument.start(), |node| node.text_range().start())
}

/// Notes the name for each function around it that its binding is outside of.
fn captures<'db>(model: Model<'db>, name: Loc, captured: &mut Vec<(Loc, &'db str, Route)>) {
    let is_captured = |route| matches!(route, Route::CapturedByCopy | Route::CapturedByReference);
    for definition in model
        .definitions(name)
        .into_iter()
        .filter(|definition| is_captured(definition.route) && model.role(name).is_some())
    {
        let functions = model.ancestors(name).filter(|&outer| {
            matches!(model.expr(outer), Expr::Function(_)) && model.parent(outer).is_some()
        });
        let capturing = functions.take_while(|&function| {
            !model.range(function).contains_range(model.range(definition.loc))
        });
        captured.extend(capturing.map(|function| (function, model.name(name), definition.route)));
    }
}

fn capture_hint(model: Model<'_>, names: &[(Loc, &str, Route)]) -> Option<InlayHint> {
    let function = model
        .parse()
        .root()
        .covering_element(model.range(names[0].0))
        .ancestors()
        .find_map(brewin_syntax::ast::Function::cast)?;
    let how = |route| if route == Route::CapturedByCopy { "copy" } else { "ref" };
    let mut listed: Vec<String> = names
        .iter()
        .take(MOST_CAPTURES)
        .map(|&(_, name, route)| format!("{name} by {}", how(route)))
        .collect();
    listed.extend((names.len() > MOST_CAPTURES).then(|| "…".to_owned()));
    Some(InlayHint {
        offset: function.param_list()?.text_range().end(),
        kind: InlayKind::Captures,
        label: format!("captures {}", listed.join(", ")),
    })
}
