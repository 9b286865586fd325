"""Every answer must fit the protocol's types, which lsprotocol enforces as it reads them, and
stay within what the client said it can take."""

import asyncio
from functools import reduce
from typing import Any

import pytest
from lsprotocol import types as t
from pygls.exceptions import JsonRpcException
from pytest_lsp import LanguageClient

PROGRAM = """\
/* Adds the step. */
func bump(ref n) {
  n = n + step;
}
func main() {
  step = 1;
  o = @;
  o.count = 0;
  bump(o.count);
  print(o.cuont);
  unused=2;
}
"""
DOCUMENT = t.TextDocumentIdentifier("file:///project/caf%C3%A9.br")
WHOLE = t.Range(t.Position(0, 0), t.Position(12, 0))
STEP = t.Position(2, 10)


def declared(client: LanguageClient, path: str) -> Any:
    """The capability at a dotted path, or None."""
    return reduce(lambda at, name: getattr(at, name, None), path.split("."), client.capabilities)


def format_for(client: LanguageClient, path: str) -> str:
    return (declared(client, path) or ["plaintext"])[0]


def format_of(content: t.MarkupContent | str) -> str:
    return "plaintext" if isinstance(content, str) else content.kind


@pytest.fixture(autouse=True)
async def opened(client: LanguageClient) -> None:
    item = t.TextDocumentItem(DOCUMENT.uri, "brewin", 1, PROGRAM)
    client.text_document_did_open(t.DidOpenTextDocumentParams(item))


async def test_diagnostics(client: LanguageClient) -> None:
    can_refresh = declared(client, "workspace.diagnostics.refresh_support")
    if declared(client, "text_document.diagnostic") is not None and can_refresh:
        report = await client.text_document_diagnostic_async(t.DocumentDiagnosticParams(DOCUMENT))
        found = report.items
        assert not client.diagnostics
    else:
        while DOCUMENT.uri not in client.diagnostics:
            await asyncio.wait_for(
                client.wait_for_notification(t.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS), 60
            )
        found = client.diagnostics[DOCUMENT.uri]
    assert [item.code for item in found] == ["undefined-field", "unused-variable"]
    takes_tags = declared(client, "text_document.publish_diagnostics.tag_support") is not None
    assert bool(found[1].tags) == takes_tags


async def test_hover(client: LanguageClient) -> None:
    hover = await client.text_document_hover_async(t.HoverParams(DOCUMENT, STEP))
    assert hover.contents.kind == format_for(client, "text_document.hover.content_format")
    assert "from the caller `main`" in hover.contents.value


async def test_definition(client: LanguageClient) -> None:
    [target] = await client.text_document_definition_async(t.DefinitionParams(DOCUMENT, STEP))
    if declared(client, "text_document.definition.link_support"):
        assert (target.target_uri, target.target_range.start.line) == (DOCUMENT.uri, 5)
    else:
        assert (target.uri, target.range.start.line) == (DOCUMENT.uri, 5)


async def test_references_and_highlights(client: LanguageClient) -> None:
    params = t.ReferenceParams(t.ReferenceContext(True), DOCUMENT, STEP)
    references = await client.text_document_references_async(params)
    highlights = await client.text_document_document_highlight_async(
        t.DocumentHighlightParams(DOCUMENT, STEP)
    )
    assert [item.range.start.line for item in references] == [2, 5]
    assert [item.range for item in highlights] == [item.range for item in references]


async def test_completion(client: LanguageClient) -> None:
    found = await client.text_document_completion_async(
        t.CompletionParams(DOCUMENT, t.Position(8, 2))
    )
    [bump] = [item for item in found.items if item.label == "bump"]
    support = "text_document.completion.completion_item"
    assert ("$" in bump.text_edit.new_text) == bool(declared(client, f"{support}.snippet_support"))
    assert format_of(bump.documentation) == format_for(client, f"{support}.documentation_format")
    assert all(item.kind <= t.CompletionItemKind.Reference for item in found.items)


async def test_signature_help(client: LanguageClient) -> None:
    found = await client.text_document_signature_help_async(
        t.SignatureHelpParams(DOCUMENT, t.Position(8, 7))
    )
    [signature] = found.signatures
    support = "text_document.signature_help.signature_information"
    takes_offsets = declared(client, f"{support}.parameter_information.label_offset_support")
    assert signature.parameters[0].label == ((10, 15) if takes_offsets else "ref n")
    assert format_of(signature.documentation) == format_for(
        client, f"{support}.documentation_format"
    )


async def test_symbols(client: LanguageClient) -> None:
    outline = await client.text_document_document_symbol_async(t.DocumentSymbolParams(DOCUMENT))
    is_nested = declared(
        client, "text_document.document_symbol.hierarchical_document_symbol_support"
    )
    assert isinstance(outline[0], t.DocumentSymbol if is_nested else t.SymbolInformation)
    found = await client.workspace_symbol_async(t.WorkspaceSymbolParams(""))
    kinds = declared(client, "workspace.symbol.symbol_kind.value_set") or range(1, 19)
    assert {symbol.name for symbol in found} == {"bump", "main", "o", "count"}
    assert all(symbol.kind in kinds for symbol in found)


async def test_call_hierarchy(client: LanguageClient) -> None:
    params = t.CallHierarchyPrepareParams(DOCUMENT, t.Position(1, 6))
    [bump] = await client.text_document_prepare_call_hierarchy_async(params)
    [caller] = await client.call_hierarchy_incoming_calls_async(
        t.CallHierarchyIncomingCallsParams(bump)
    )
    [callee] = await client.call_hierarchy_outgoing_calls_async(
        t.CallHierarchyOutgoingCallsParams(caller.from_)
    )
    assert (caller.from_.name, callee.to) == ("main", bump)


async def test_folding_and_selection(client: LanguageClient) -> None:
    folds = await client.text_document_folding_range_async(t.FoldingRangeParams(DOCUMENT))
    assert [(fold.start_line, fold.end_line) for fold in folds] == [(1, 2), (4, 10)]
    [selection] = await client.text_document_selection_range_async(
        t.SelectionRangeParams(DOCUMENT, [STEP])
    )
    assert selection.parent.range.start < selection.range.start == STEP


async def test_rename(client: LanguageClient) -> None:
    prepared = await client.text_document_prepare_rename_async(
        t.PrepareRenameParams(DOCUMENT, STEP)
    )
    assert prepared.placeholder == "step"
    edit = await client.text_document_rename_async(t.RenameParams(DOCUMENT, STEP, "by"))
    if declared(client, "workspace.workspace_edit.document_changes"):
        assert len(edit.document_changes[0].edits) == 2
    else:
        assert len(edit.changes[DOCUMENT.uri]) == 2
    with pytest.raises(JsonRpcException, match="already visible"):
        await client.text_document_rename_async(t.RenameParams(DOCUMENT, STEP, "n"))


async def test_semantic_tokens_and_inlay_hints(client: LanguageClient) -> None:
    full = await client.text_document_semantic_tokens_full_async(t.SemanticTokensParams(DOCUMENT))
    part = await client.text_document_semantic_tokens_range_async(
        t.SemanticTokensRangeParams(DOCUMENT, WHOLE)
    )
    assert list(full.data[:3]) == [0, 0, 20]
    assert part.data == full.data
    hints = await client.text_document_inlay_hint_async(t.InlayHintParams(DOCUMENT, WHOLE))
    assert [hint.label for hint in hints] == ["ref", "n:"]


async def test_code_actions(client: LanguageClient) -> None:
    cursor = t.Range(t.Position(9, 11), t.Position(9, 11))
    # lsprotocol takes any action with a command for a `Command`, so only edits are asked for.
    params = t.CodeActionParams(DOCUMENT, cursor, t.CodeActionContext([], only=["quickfix"]))
    actions = await client.text_document_code_action_async(params)
    takes_literals = declared(client, "text_document.code_action.code_action_literal_support")
    assert all(
        isinstance(action, t.CodeAction if takes_literals else t.Command) for action in actions
    )
    assert "count" in actions[0].title


async def test_formatting(client: LanguageClient) -> None:
    options = t.FormattingOptions(tab_size=2, insert_spaces=True)
    edits = await client.text_document_formatting_async(
        t.DocumentFormattingParams(DOCUMENT, options)
    )
    # A blank line between the functions, and spaces around `=`.
    assert {edit.range.start.line for edit in edits} == {4, 10}
    params = t.DocumentRangeFormattingParams(DOCUMENT, WHOLE, options)
    assert await client.text_document_range_formatting_async(params) == edits


async def test_the_code_lens_runs(client: LanguageClient) -> None:
    [lens] = await client.text_document_code_lens_async(t.CodeLensParams(DOCUMENT))
    params = t.ExecuteCommandParams(lens.command.command, lens.command.arguments)
    result = await client.workspace_execute_command_async(params)
    assert result["error"]["kind"] == "NAME_ERROR"
