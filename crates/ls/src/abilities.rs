//! What the client can do.

use brewin_base::ColumnUnit;
use serde_json::Value;
use tower_lsp::lsp_types::InitializeParams;

/// The client's side of `initialize`.
#[derive(Debug, Default)]
pub(crate) struct Abilities {
    capabilities: Value,
    pub(crate) options: Value,
    pub(crate) is_neovim: bool,
}

impl Abilities {
    pub(crate) fn new(params: &InitializeParams) -> Abilities {
        // `wire` puts them all there.
        let capabilities = params.capabilities.experimental.clone().unwrap_or_default();
        Abilities {
            capabilities,
            options: params.initialization_options.clone().unwrap_or_default(),
            is_neovim: params.client_info.as_ref().is_some_and(|info| info.name == "Neovim"),
        }
    }

    /// Whether the capability at this JSON pointer is there and not false.
    pub(crate) fn has(&self, pointer: &str) -> bool {
        self.capabilities
            .pointer(pointer)
            .is_some_and(|value| !matches!(value, Value::Null | Value::Bool(false)))
    }

    pub(crate) fn list(&self, pointer: &str) -> &[Value] {
        self.capabilities.pointer(pointer).and_then(Value::as_array).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn number(&self, pointer: &str) -> Option<usize> {
        self.capabilities.pointer(pointer)?.as_u64().map(|number| number as usize)
    }

    pub(crate) fn can_be_told_to_pull(&self) -> bool {
        self.has("/workspace/diagnostics/refreshSupport")
    }

    /// Pulled diagnostics go stale when the settings change, unless the client can be told so. One
    /// that cannot is pushed them instead, if it takes that.
    pub(crate) fn pulls_diagnostics(&self) -> bool {
        self.has("/textDocument/diagnostic")
            && (self.can_be_told_to_pull() || !self.has("/textDocument/publishDiagnostics"))
    }

    /// Whether the client implements this command itself.
    pub(crate) fn implements(&self, command: &str) -> bool {
        self.options["clientCommands"]
            .as_array()
            .is_some_and(|commands| commands.contains(&command.into()))
    }

    /// The first encoding in the client's order of preference.
    pub(crate) fn encoding(&self) -> (&'static str, ColumnUnit) {
        let known = [
            ("utf-16", ColumnUnit::Utf16),
            ("utf-8", ColumnUnit::Utf8),
            ("utf-32", ColumnUnit::Char),
        ];
        let mut offered = self.list("/general/positionEncodings").iter();
        offered
            .find_map(|offer| known.into_iter().find(|(name, _)| offer == name))
            .unwrap_or(known[0])
    }
}
