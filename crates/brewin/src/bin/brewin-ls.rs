use std::process::ExitCode;

use clap::Parser;

/// Workers free what other workers allocated, and the system's allocator would keep it all.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The language server for Brewin, Beeline, minilang, Minila and OOSpy. An editor starts it.
#[derive(Parser)]
#[command(name = "brewin-ls", version)]
struct Args {
    /// Talk to the editor on the standard streams (the default)
    #[arg(long)]
    stdio: bool,
    /// Some clients always pass this.
    #[arg(long = "clientProcessId", hide = true)]
    client_process_id: Option<String>,
}

fn main() -> ExitCode {
    Args::parse();
    brewin_log::init();
    brewin_ls::serve_stdio()
}
