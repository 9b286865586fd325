"""The wheel, installed in each of pip's ways in a new home folder, with no Rust on PATH."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

WHEEL = os.environ["BREWIN_WHEEL"]
NEOVIM = os.environ["BREWIN_NEOVIM"]
PLUGIN = Path(__file__).parents[2] / "editors" / "nvim"
INSTALL = ["install", "--no-index", "--disable-pip-version-check", WHEEL]
FIND = """
vim.opt.runtimepath:append(vim.env.HOME .. "/plugin")
vim.fn.confirm = function() return tonumber(vim.env.ANSWER) end
local program, problem = require("brewin").program("brewin-ls")
io.stdout:write(program or problem)
"""


@pytest.fixture
def home(tmp_path):
    (tmp_path / "project").mkdir()
    shutil.copytree(PLUGIN, tmp_path / "plugin")
    (tmp_path / "find.lua").write_text(FIND)
    return tmp_path.resolve()


def run(home, *words, text="", **variables):
    env = {"HOME": home, "PATH": "/usr/bin:/bin", **variables}
    done = subprocess.run(
        words, cwd=home / "project", env=env, input=text, text=True, capture_output=True, check=False
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def found_by_neovim(home, **variables):
    return run(home, NEOVIM, "--clean", "--headless", "-l", home / "find.lua", **variables)


def check_programs(home, folder):
    program = home / "project" / "times.br"
    program.write_text("func main() { print(inputi() * 7); }")
    assert run(home, folder / "brewin", "run", program, text="6\n") == "42\n"
    assert run(home, folder / "brewin-ls", "--version").startswith("brewin-ls ")


def test_a_virtual_environment(home):
    venv = home / "project" / ".venv"
    run(home, sys.executable, "-m", "venv", "--without-pip", venv)
    run(home, sys.executable, "-m", "pip", "--python", venv, *INSTALL)
    check_programs(home, venv / "bin")
    server = str(venv / "bin" / "brewin-ls")
    assert found_by_neovim(home, VIRTUAL_ENV=venv) == server
    # Unless it is active, it may have come with someone else's project.
    assert found_by_neovim(home, ANSWER="1") == server
    assert "is not on PATH" in found_by_neovim(home, ANSWER="2")

    run(home, sys.executable, "-m", "pip", "--python", venv, "uninstall", "--yes", "brewin")
    assert not list(venv.glob("bin/brewin*"))


def test_the_users_folder(home):
    # pip takes `--user` only in an environment that sees the user's packages.
    venv = home / "python"
    run(home, sys.executable, "-m", "venv", "--without-pip", "--system-site-packages", venv)
    run(home, sys.executable, "-m", "pip", "--python", venv, *INSTALL, "--user")
    server = Path(found_by_neovim(home))
    assert home in server.parents and venv not in server.parents
    check_programs(home, server.parent)


def test_pipx(home):
    # pipx downloads a pip of its own, so it needs the user's settings for that.
    folders = {"PIPX_HOME": ".pipx", "PIPX_BIN_DIR": ".local/bin", "PIPX_MAN_DIR": ".local/man"}
    env = os.environ | {variable: home / folder for variable, folder in folders.items()}
    subprocess.run([sys.executable, "-m", "pipx", "install", WHEEL], env=env, check=True)
    check_programs(home, home / ".local" / "bin")
    assert found_by_neovim(home) == str(home / ".local" / "bin" / "brewin-ls")
