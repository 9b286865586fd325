//! Writes a starting corpus into the folder that is its argument.

use brewin_base::{Dialect, Edition, Language};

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
    // Each twenty further choices are the same again, with Brewin in its next edition.
    for (start, &edition) in (0u8..).step_by(20).zip(Edition::ALL).skip(1) {
        for (index, text) in
            brewin_testkit::samples_of(Language::Brewin, edition).iter().enumerate()
        {
            for (choice, dialect) in (start..).step_by(Language::ALL.len()).zip(Dialect::ALL) {
                std::fs::write(
                    folder.join(format!("brewin-{}-{dialect}-{index}", edition.id())),
                    [&[choice], text.as_bytes()].concat(),
                )?;
            }
        }
    }
    Ok(())
}
