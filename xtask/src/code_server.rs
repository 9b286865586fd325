//! A real VS Code for tests: code-server, which shows the workbench in a browser.

use std::path::PathBuf;

use anyhow::{Context, Result};
use xshell::cmd;

use crate::project;
use crate::tools::{self, Missing};

/// VS Code 1.100, the last that runs on Node 20.
const PACKAGE: &str = "code-server@4.100.3";
/// The workbench does not start without these. Its other native modules are optional.
const NATIVE_MODULES: [&str; 3] = ["@vscode/spdlog", "node-pty", "native-watchdog"];

pub(crate) fn browser() -> Result<PathBuf, Missing> {
    let names = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
    std::env::var_os("BREWIN_BROWSER").map_or_else(|| tools::find(&names), |path| Ok(path.into()))
}

/// Installs it if need be, and returns the script that starts it.
pub(crate) fn install() -> Result<PathBuf> {
    if cfg!(windows) {
        return Err(Missing("code-server does not run on Windows".to_owned()).into());
    }
    let (node, npm, ripgrep) = (tools::node()?, tools::npm()?, tools::ripgrep()?);
    tools::find(&["make"])?;
    tools::find(&["c++"])?;
    let (shell, folder) = (project::shell()?, tools::scratch("tools/code-server"));
    let top = folder.join("node_modules/code-server");
    let node_version = cmd!(shell, "{node} --version").read()?;
    let recipe = format!("{PACKAGE} on {node_version} with {}", ripgrep.display());
    tools::install_once(&folder, &recipe, || {
        // The packages' own scripts download programs, so the needed steps are spelt out here.
        let install = ["install", "--ignore-scripts", "--omit=dev", "--no-audit", "--no-fund"];
        shell.set_var("npm_config_loglevel", "error");
        shell.write_file(folder.join("package.json"), r#"{ "private": true }"#)?;
        shell.change_dir(&folder);
        cmd!(shell, "{npm} {install...} {PACKAGE}").run()?;
        for inner in ["lib/vscode/extensions", "lib/vscode"] {
            shell.change_dir(top.join(inner));
            cmd!(shell, "{npm} {install...}").run()?;
        }
        cmd!(shell, "ln -s node_modules node_modules.asar").run()?;
        let search = shell.create_dir("node_modules/@vscode/ripgrep/bin")?;
        cmd!(shell, "ln -s {ripgrep} {search}/rg").run()?;

        // Without local headers node-gyp downloads them.
        let node = node.canonicalize()?;
        let prefix = node.ancestors().nth(2).context("node is in no bin folder")?;
        if prefix.join("include/node/node.h").exists() {
            shell.set_var("npm_config_nodedir", prefix);
        }
        shell.set_var("npm_config_build_from_source", "true");
        shell.set_var("JOBS", "max");
        for module in NATIVE_MODULES {
            shell.change_dir(top.join("lib/vscode/node_modules").join(module));
            let build = "node-gyp rebuild --loglevel=error";
            cmd!(shell, "{npm} exec --no --call {build}").ignore_stdout().run()?;
        }
        shell.change_dir(&folder);
        Ok(cmd!(shell, "{npm} rebuild argon2").run()?)
    })?;
    Ok(top.join("out/node/entry.js"))
}
