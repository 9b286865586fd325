//! Interfaces in a form that a run can check without comparing names or signatures.

use brewin_hir::{Interface, NameId};

use super::Code;

#[derive(Clone, Debug)]
pub(crate) struct LinkedInterface {
    pub(crate) members: Box<[LinkedMember]>,
}

#[derive(Clone, Debug)]
pub(crate) struct LinkedMember {
    pub(crate) name: NameId,
    pub(crate) is_method: bool,
    /// For each function of the program, whether the member may hold it.
    pub(crate) accepts: Box<[bool]>,
}

impl LinkedInterface {
    /// `None` if no object can fit it.
    pub(crate) fn new(code: &Code, interface: &Interface) -> Option<LinkedInterface> {
        let members = interface.members.as_ref()?.iter().map(|member| {
            let functions = code.links.functions().map(|id| code.definition(id));
            Some(LinkedMember {
                name: code.links.find(&member.name)?,
                is_method: member.params.is_some(),
                accepts: functions.map(|(body, it)| member.accepts(it, &body.outline)).collect(),
            })
        });
        Some(LinkedInterface { members: members.collect::<Option<_>>()? })
    }
}
