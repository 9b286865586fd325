"""Starts the built server for each client whose capabilities pytest-lsp has recorded."""

import os
import shutil
from collections.abc import AsyncIterator
from pathlib import Path

import pytest
import pytest_lsp
from lsprotocol import types
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

CLIENTS = ["visual-studio-code", "neovim@v0.11.0", "neovim@v0.7.0", "emacs", "minimal"]


def server_path() -> str:
    built = Path(__file__).resolve().parents[2] / "target" / "debug"
    folder = os.environ.get("BREWIN_BIN_DIR") or built
    path = shutil.which("brewin-ls", path=folder)
    if path is None:
        raise FileNotFoundError(f"no brewin-ls in {folder}: run `cargo build -p brewin`")
    return path


@pytest_lsp.fixture(
    params=CLIENTS,
    config=ClientServerConfig(server_command=[server_path(), "--stdio"]),
)
async def client(request: pytest.FixtureRequest, lsp_client: LanguageClient) -> AsyncIterator[None]:
    is_minimal = request.param == "minimal"
    capabilities = types.ClientCapabilities() if is_minimal else client_capabilities(request.param)

    # pytest-lsp answers few of a server's requests itself.
    for method in [
        types.CLIENT_REGISTER_CAPABILITY,
        types.WORKSPACE_APPLY_EDIT,
        types.WORKSPACE_CODE_LENS_REFRESH,
        types.WORKSPACE_INLAY_HINT_REFRESH,
        types.WORKSPACE_SEMANTIC_TOKENS_REFRESH,
    ]:
        is_edit = method == types.WORKSPACE_APPLY_EDIT
        result = types.ApplyWorkspaceEditResult(applied=True) if is_edit else None
        lsp_client.feature(method)(answering(result))

    await lsp_client.initialize_session(types.InitializeParams(capabilities=capabilities))
    yield
    await lsp_client.shutdown_session()


def answering(result: object) -> object:
    def answer(*params: object) -> object:
        return result

    return answer
