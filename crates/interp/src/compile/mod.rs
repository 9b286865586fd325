//! From the shared form to bytecode.

mod calls;
mod checks;
mod control;
mod definitions;
mod exceptions;
mod fusion;
mod laziness;
mod operators;
mod shortcuts;
mod storage;
mod typed_calls;
mod typed_fusion;
mod variables;

use brewin_hir::{
    Body, Capture, Ending, Expr, ExprId, Fit, FnId, FunctionId, FunctionKind, Literal, NameId,
    Rules, VarId, Yield,
};
pub(crate) use operators::deciding_truth;
use rustc_hash::{FxHashMap, FxHashSet};
use storage::{Plan, Storage};

use crate::Purpose;
use crate::code::{CallSite, CaptureSpec, Code, FunctionCode, Op, Place, Register};
use crate::heap::Heap;
use crate::value::Value;

/// The constants that every program has, by index.
const FIXED_CONSTANTS: [Value; 5] =
    [Value::Unbound, Value::Nil, Value::False, Value::True, Value::Void];

pub(crate) fn fixed_constants() -> Vec<Value> {
    FIXED_CONSTANTS.to_vec()
}

/// Compiles the functions that `code.links` has and `code.functions` lacks.
pub(crate) fn compile_new(code: &mut Code, heap: &mut Heap, constants: &mut Vec<Value>) {
    if code.purpose == Purpose::Run && !code.rules.has_function_namespace {
        code.fixed_functions = storage::fixed_functions(code);
    }
    let first = code.functions.len();
    let new = || code.links.functions().skip(first);
    let absent = storage::absent_receivers(code);
    let plans: Vec<Plan> = new().map(|id| storage::plan(code, id, &absent)).collect();
    let mut output = Output {
        ops: Vec::new(),
        places: Vec::new(),
        first_op: code.ops.len() as u32,
        first_function: first,
        functions: vec![FunctionCode::default(); plans.len()],
        class_names: code.class_names.clone(),
        fits: code.fits.clone(),
        call_sites: code.call_sites.clone(),
        heap,
        constants,
    };
    for id in new() {
        let item = code.links.function(id).item;
        let plan = &plans[id.index() - first];
        let mut emitter = Emitter {
            code,
            rules: code.rules,
            body: code.body(item),
            item,
            function: id,
            plans: &plans,
            plan,
            out: &mut output,
            next_register: plan.registers,
            most_registers: plan.registers,
            in_scope: FxHashSet::default(),
            scope_log: Vec::new(),
            loaded: FxHashMap::default(),
        };
        emitter.function();
    }
    code.ops.extend(output.ops);
    code.places.extend(output.places);
    code.functions.extend(output.functions);
    code.class_names = output.class_names;
    (code.fits, code.call_sites) = (output.fits, output.call_sites);
    fusion::fuse(code);
}

struct Output<'m> {
    ops: Vec<Op>,
    places: Vec<Place>,
    first_op: u32,
    first_function: usize,
    functions: Vec<FunctionCode>,
    class_names: Vec<smol_str::SmolStr>,
    fits: Vec<Fit>,
    call_sites: Vec<CallSite>,
    heap: &'m mut Heap,
    constants: &'m mut Vec<Value>,
}

struct Emitter<'c, 'm> {
    code: &'c Code,
    rules: &'static Rules,
    body: &'c Body,
    item: u32,
    /// The function that is being compiled.
    function: FnId,
    plans: &'c [Plan],
    plan: &'c Plan,
    out: &'c mut Output<'m>,
    next_register: Register,
    most_registers: Register,
    /// Under dynamic scope, the register variables that exist at this point.
    in_scope: FxHashSet<NameId>,
    scope_log: Vec<NameId>,
    /// The operands that are in registers already, such as the literals of a loop.
    loaded: FxHashMap<ExprId, Register>,
}

impl Emitter<'_, '_> {
    fn emit(&mut self, op: Op, expr: ExprId) -> usize {
        self.out.ops.push(op);
        self.out.places.push(Place { item: self.item, expr });
        self.out.ops.len() - 1
    }

    fn here(&self) -> u32 {
        self.out.first_op + self.out.ops.len() as u32
    }

    fn patch_to(&mut self, jumps: impl IntoIterator<Item = usize>, target: u32) {
        for jump in jumps {
            if let Op::Jump { to }
            | Op::Test { to, .. }
            | Op::Compare { to, .. }
            | Op::CompareInt { to, .. }
            | Op::JumpIfBound { to, .. }
            | Op::ReadyInt { to, .. }
            | Op::JumpIfByReference { to, .. } = &mut self.out.ops[jump]
            {
                *to = target;
            }
        }
    }

    /// Makes the jumps land on the next instruction.
    fn patch(&mut self, jumps: impl IntoIterator<Item = usize>) {
        self.patch_to(jumps, self.here());
    }

    fn temporary(&mut self) -> Register {
        self.next_register += 1;
        self.most_registers = self.most_registers.max(self.next_register);
        self.next_register - 1
    }

    /// Frees the temporaries that `compile` takes.
    fn scoped<T>(&mut self, compile: impl FnOnce(&mut Self) -> T) -> T {
        let first_free = self.next_register;
        let result = compile(self);
        self.next_register = first_free;
        result
    }

    fn name(&self, variable: VarId) -> NameId {
        self.code.links.name(self.item, variable)
    }

    fn compiled(&mut self, id: FnId) -> &mut FunctionCode {
        &mut self.out.functions[id.index() - self.out.first_function]
    }

    fn function(&mut self) {
        let id = self.function;
        let function = self.code.definition(id).1;
        if function.kind == FunctionKind::Type {
            return;
        }
        let (entry, at) = (self.here(), function.expr);
        self.typed_entry();
        self.check_definitions(id);
        self.in_scope.extend(&self.plan.captures);
        for (src, param) in (0..).zip(&function.params) {
            let name = self.name(param.id);
            self.in_scope.insert(name);
            self.observe(src, param.expr);
            if self.plan.storage(name) == Storage::Binding {
                self.emit(Op::BindVar { name, src }, param.expr);
            }
        }
        for &name in &self.plan.globals {
            self.clear(name, at);
        }
        if function.kind == FunctionKind::Script {
            self.script(function.body);
        } else if function.kind == FunctionKind::Thunk {
            self.thunk_body(function.body);
        } else if self.rules.yields.contains(Yield::BLOCK) {
            self.tail(function.body);
        } else {
            self.block(function.body, None, false);
            self.return_value(None, function.body);
        }
        let (registers, register_captures) = (self.most_registers, self.plan.register_captures);
        let compiled = self.compiled(id);
        compiled.entry = entry;
        compiled.arity = function.params.len() as u32;
        (compiled.registers, compiled.register_captures) = (registers, register_captures);
        compiled.by_reference = function.params.iter().map(|param| param.is_ref).collect();
    }

    /// Top-level statements. Their variables outlive them, and the last one gives the result.
    fn script(&mut self, block: ExprId) {
        let Expr::Block { statements, .. } = &self.body[block] else { return };
        let src = self.temporary();
        self.load_literal(&self.rules.unit(), src, block);
        for (position, &statement) in statements.iter().enumerate() {
            self.statement(statement, (position + 1 == statements.len()).then_some(src));
            if self.code.purpose == Purpose::Prompt {
                self.emit(Op::Keep, statement);
            }
        }
        for &name in self.plan.globals.iter().filter(|_| self.rules.ending == Ending::Environment) {
            if let Storage::Register(src) = self.plan.storage(name) {
                self.emit(Op::StoreVar { name, src }, block);
            }
        }
        self.mark_exit(None);
        self.emit(Op::Return { src }, statements.last().copied().unwrap_or(block));
    }

    fn load(&mut self, value: Value, dst: Register, at: ExprId) {
        if let Value::Int(number) = value {
            self.emit(Op::Int { dst, number }, at);
            return;
        }
        let index = FIXED_CONSTANTS.iter().position(|&fixed| fixed == value).unwrap_or_else(|| {
            self.out.constants.push(value);
            self.out.constants.len() - 1
        });
        self.emit(Op::Constant { dst, index: index as u32 }, at);
    }

    fn load_literal(&mut self, literal: &Literal, dst: Register, at: ExprId) {
        let value = self.out.heap.literal(literal);
        self.load(value, dst, at);
    }

    fn load_unit(&mut self, dst: Option<Register>, at: ExprId) {
        if let Some(dst) = dst {
            self.load_literal(&self.rules.unit(), dst, at);
        }
    }

    fn observe(&mut self, src: Register, at: ExprId) {
        if self.code.purpose == Purpose::Trace {
            self.emit(Op::Observe { src }, at);
        }
    }

    /// A register that holds the value: the variable's own, or a new temporary.
    fn operand(&mut self, id: ExprId) -> Register {
        if let Some(&register) = self.loaded.get(&id) {
            return register;
        }
        self.variable_register(id).unwrap_or_else(|| self.in_temporary(id))
    }

    fn in_temporary(&mut self, id: ExprId) -> Register {
        let register = self.temporary();
        self.value(id, register);
        register
    }

    /// A register that waits for a call still holds what a finished call left in it. Where
    /// recursion is the only loop, every level of it would keep such a value from being collected.
    fn forget_before_calls(&mut self, dst: Register, id: ExprId) {
        let calls = |expr: &Expr| matches!(*expr, Expr::Call { callee, .. } if !matches!(self.body[callee], Expr::Builtin(_)));
        // Without assignment, `id` cannot read the variable that `dst` may be.
        if !self.rules.has_assignment && self.body.any_within(id, &calls) {
            self.emit(Op::Int { dst, number: 0 }, id);
        }
    }

    /// Evaluates each into a new temporary, and returns the first.
    fn in_next_registers(&mut self, parts: &[ExprId]) -> Register {
        let first = self.next_register;
        parts.iter().for_each(|&part| _ = self.in_temporary(part));
        first
    }

    /// Evaluates into `dst`, which is written only once nothing more is read.
    fn value(&mut self, id: ExprId, dst: Register) {
        self.forget_before_calls(dst, id);
        self.scoped(|this| match &this.body[id] {
            Expr::Literal(literal) => this.load_literal(literal, dst, id),
            Expr::Builtin(builtin) => {
                this.load(Value::Builtin(this.builtin_index(builtin).into()), dst, id)
            }
            Expr::Var(_) | Expr::Field { .. } => this.read(id, dst, false),
            Expr::NewObject => _ = this.emit(Op::NewObject { dst }, id),
            Expr::NewRecord { name, fields } => this.record(name, fields, dst, id),
            Expr::Checked { value, check } => this.checked(*value, check, dst, id),
            &Expr::Delay { value, thunk } => this.delay(value, thunk, dst, id),
            Expr::List(parts) => {
                let elements = this.in_next_registers(parts);
                this.emit(Op::NewList { dst, elements, count: parts.len() as u32 }, id);
            }
            Expr::Function(local) => this.closure(*local, dst, false),
            Expr::Class { .. } => this.class(id, dst),
            Expr::Unary { op, operand } => this.unary(*op, *operand, dst, id),
            Expr::Binary { op, left, right } => this.binary(*op, *left, *right, dst, id),
            Expr::Call { callee, arguments, .. } => {
                this.call(*callee, arguments, dst, id);
                this.force(dst, dst, id);
            }
            _ => this.effect(id, Some(dst)),
        });
    }

    fn closure(&mut self, local: FunctionId, dst: Register, is_copied: bool) {
        let (function, at) = (
            self.code.links.function_id(self.item, local),
            self.body.outline.functions[local].expr,
        );
        self.check_parameters(function);
        self.note_captures(function);
        self.emit(Op::NewClosure { dst, function, is_copied }, at);
    }

    /// Tells a closure or a thunk that is made here where to find its variables.
    fn note_captures(&mut self, function: FnId) {
        let plan = &self.plans[function.index() - self.out.first_function];
        let links = &self.code.links;
        let spec = |&name: &NameId| CaptureSpec {
            name,
            source: self.capture_source(name),
            may_change: if self.rules.finds_names_on_call_stack() {
                links.is_changed_from_afar(name)
            } else if self.rules.capture == Capture::Copied {
                !matches!(plan.storage(name), Storage::Register(_))
            } else {
                links.is_assigned(name)
            },
        };
        self.compiled(function).captures = plan.captures.iter().map(spec).collect();
    }

    fn record(&mut self, name: &str, fields: &[(VarId, Literal)], dst: Register, id: ExprId) {
        let template = self.out.heap.new_object(Value::Unbound);
        for (field, default) in fields {
            let (field, default) = (self.name(*field), self.out.heap.literal(default));
            self.out.heap.set_field(template, field, default);
        }
        self.out.heap.objects[template].class_name = self.out.class_names.len() as u32;
        self.out.class_names.push(name.into());
        self.out.constants.push(Value::Object(template));
        self.emit(Op::NewRecord { dst, template: template as u32 }, id);
    }

    fn class(&mut self, id: ExprId, dst: Register) {
        let Expr::Class { name, parent, environment, .. } = &self.body[id] else { return };
        let (class, environment) = (self.in_temporary(*parent), self.name(*environment));
        self.out.class_names.push(name.clone());
        let name = self.out.class_names.len() as u32 - 1;
        self.emit(Op::NewClass { dst: class, parent: class, name }, *parent);
        let keep = match self.plan.storage(environment) {
            Storage::Register(dst) | Storage::Boxed(dst) => Op::Move { dst, src: class },
            Storage::Binding => Op::BindVar { name: environment, src: class },
        };
        self.emit(keep, id);
        self.emit(Op::Move { dst, src: class }, id);
    }
}
