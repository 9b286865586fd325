//! Writes a starting corpus into the folder that is its argument.

use brewin_base::{Edition, Language};

fn main() -> std::io::Result<()> {
    let folder =
        std::path::PathBuf::from(std::env::args_os().nth(1).unwrap_or("corpus/all".into()));
    std::fs::create_dir_all(&folder)?;
    // The choices from 15 on are the five languages, with Brewin as `v4`.
    for (choice, &language) in (15u8..).zip(Language::ALL) {
        let mut texts: Vec<String> =
            brewin_testkit::samples(language).iter().map(|&text| text.into()).collect();
        let generated =
            (0..20).map(|seed| brewin_testkit::brewin_program(&mut fastrand::Rng::with_seed(seed)));
        texts.extend(generated.filter(|_| language == Language::Brewin));
        for (index, text) in texts.iter().enumerate() {
            std::fs::write(
                folder.join(format!("{}-{index}", language.id())),
                [&[choice], text.as_bytes()].concat(),
            )?;
        }
    }
    // The next twenty choices are the same again, with Brewin as Fall 2026.
    for (index, text) in
        brewin_testkit::samples_of(Language::Brewin, Edition::Fall2026).iter().enumerate()
    {
        std::fs::write(
            folder.join(format!("brewin-2026-{index}")),
            [&[35], text.as_bytes()].concat(),
        )?;
    }
    Ok(())
}
