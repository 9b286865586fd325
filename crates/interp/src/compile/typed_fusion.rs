//! The part of fusion for calls where functions have types, and for interfaces.

use brewin_hir::{Interface, NameId, Type};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::code::parts::{Near, Typed};
use crate::code::{Code, LinkedInterface, Op, Signature, SpecialParameter};

/// The interfaces that a program checks, by name. One that is not linked takes the general path.
#[derive(Default)]
pub(super) struct Interfaces {
    pub(super) linked: Vec<LinkedInterface>,
    indices: FxHashMap<SmolStr, Option<u8>>,
}

impl Interfaces {
    fn index(&mut self, code: &Code, interface: &Interface) -> Option<u8> {
        *self.indices.entry(interface.name.clone()).or_insert_with(|| {
            // The heap keeps a bit for each.
            let index = Some(self.linked.len()).filter(|&it| it < u32::BITS as usize)?;
            self.linked.push(LinkedInterface::new(code, interface)?);
            Some(index as u8)
        })
    }

    pub(super) fn check(&mut self, code: &Code, op: Op) -> Option<Op> {
        let Op::CheckType { src, fit, .. } = op else { return None };
        let Type::Interface(interface) = &code.fits[fit as usize].wanted else { return None };
        Some(Op::CheckInterface(src as Near, self.index(code, interface)?))
    }

    /// Lets the inner loop call the functions that have an interface for a parameter.
    pub(super) fn link_parameters(&mut self, code: &mut Code) {
        for id in code.links.functions() {
            let mut special = std::mem::take(&mut code.functions[id.index()].special);
            let link = |parameter: &mut SpecialParameter| {
                let fit = code.interface_of_parameter(id, parameter.position);
                let Some(Type::Interface(interface)) = fit.map(|it| it.wanted) else { return true };
                parameter.interface = self.index(code, &interface);
                parameter.interface.is_some()
            };
            if !special.is_empty()
                && special.iter_mut().all(link)
                && !code.has_receiver_as_parameter(id)
            {
                let signature = Signature::of(&code.links.function(id).kinds);
                code.functions[id.index()].signature = signature.unwrap_or_default();
            }
            code.functions[id.index()].special = special;
        }
    }
}

/// The call that `ops` start with, from where its arguments have their values.
pub(super) fn typed_call(code: &Code, ops: &[Op]) -> Option<Op> {
    // A void argument matches no signature, so the call makes these checks anyway.
    let checks = ops.iter().take_while(|op| matches!(op, Op::CheckNotVoid { .. })).count();
    let (moved, rest) = match ops[checks..] {
        [Op::Move { dst, src }, ref rest @ ..] => (Some((dst, src)), rest),
        ref rest => (None, rest),
    };
    let (field, rest) = match *rest {
        [Op::GetField { dst, object, name, is_callee: true }, ref rest @ ..] => {
            (Some((dst, object, name)), rest)
        }
        _ => (None, rest),
    };
    let &[Op::Resolve { callee, site }, Op::CallValue { dst, count, .. }, ..] = rest else {
        return None;
    };
    let site = &code.call_sites[site as usize];
    let (held, name) = match (field, site.receiver) {
        (None, None) => (callee, NameId(0)),
        (Some((dst, object, name)), Some(receiver))
            if (dst, object, receiver + 1) == (callee, receiver, callee) =>
        {
            (object, name)
        }
        _ => return None,
    };
    let written = site.written?;
    let call = Typed {
        dst: dst as Near,
        callee: callee as Near,
        count: count as u8,
        source: moved.map_or(Some(held), |(dst, src)| (dst == held).then_some(src))? as Near,
        last: (ops.len() - rest.len() + 1).try_into().ok()?,
        unknown: written.unknown,
        known: written.known,
    };
    Some(match field {
        Some(_) => Op::CallMethod(call, name.0.try_into().ok()?),
        None => Op::CallTyped(call),
    })
}
