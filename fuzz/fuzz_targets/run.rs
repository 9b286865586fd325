#![no_main]

use brewin_hir::{Mode, Program};
use brewin_interp::{BufferHost, Limits, Machine, Outcome, Purpose};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((parse, dialect)) = brewin_fuzz::program(data) else { return };
    let mut limits = Limits::default();
    (limits.steps, limits.heap_bytes, limits.call_depth) = (Some(10_000), 4 << 20, 500);
    limits.output_bytes = Some(1 << 16);
    // Variables in registers and variables by name must give the same result.
    let [fast, general] = [Purpose::Run, Purpose::Debug].map(|purpose| {
        let program = Program::lower(&parse, dialect, Mode::File).ok()?;
        let mut host = BufferHost::new(["3", "0", "-7", "text"]);
        match Machine::new(program, purpose, limits).run(&mut host) {
            Outcome::Failed(error) => {
                error.limit.is_none().then_some((host.output, Some(error.kind)))
            }
            _ => Some((host.output, None)),
        }
    });
    if fast.is_some() && general.is_some() {
        assert_eq!(fast, general);
    }
});
