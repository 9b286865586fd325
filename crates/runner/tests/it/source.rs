use std::fs;
use std::path::Path;

use brewin_base::limits::SOURCE_BYTES;
use brewin_runner::Source;

fn decode(bytes: &[u8]) -> Result<Source, String> {
    Source::from_reader(Path::new("a.br"), bytes).map_err(|error| error.to_string())
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn each_encoding_gives_the_same_text_and_encodes_back() {
    let (text, marked) = ("caf\u{e9} \u{20ac}\r\n", "\u{feff}caf\u{e9} \u{20ac}\r\n");
    let forms = [
        text.as_bytes().to_vec(),
        marked.as_bytes().to_vec(),
        utf16(marked, u16::to_le_bytes),
        utf16(marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        b"caf\xe9 \x80\r\n".to_vec(),
    ];
    for bytes in forms {
        let source = decode(&bytes).unwrap();
        assert_eq!(source.text, text);
        assert_eq!(source.encode(text).unwrap(), bytes);
    }
}

#[test]
fn what_is_no_text_gets_a_line_that_says_why() {
    let cases: [(&[u8], &str); 5] = [
        (b"\x0b\x02\x80hello\x03", "binary"),
        (b"PK\x03\x04\x00\x00", "binary"),
        (b"\xff\xfea\x00b", "damaged"),
        (b"\xff\xfe\x00\x00a\x00\x00\x00", "UTF-32"),
        (b"caf\xc3\xa9\ncaf\xe9\n", "except on line 2"),
    ];
    for (bytes, cause) in cases {
        let message = decode(bytes).unwrap_err();
        assert!(message.starts_with("cannot read a.br: ") && message.contains(cause), "{message}");
    }
}

#[test]
fn the_size_limit_is_exact() {
    let bytes = vec![b' '; SOURCE_BYTES + 1];
    assert!(decode(&bytes[1..]).is_ok());
    assert!(decode(&bytes).unwrap_err().contains("limit of 16 MiB"));
}

#[test]
fn a_refused_write_leaves_the_file_whole_and_nothing_beside_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.br");
    fs::write(&path, b"caf\xe9").unwrap();
    let source = Source::read(&path).unwrap();
    let refusal = |text| source.write(&path, text).unwrap_err().to_string();

    assert!(refusal("\u{1f41d}").contains("Windows-1252"));
    assert_eq!(fs::read(&path).unwrap(), b"caf\xe9");

    fs::write(&path, "saved meanwhile").unwrap();
    assert!(refusal("new").contains("changed after it was read"));

    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    assert!(refusal("new").contains("read-only"));

    assert_eq!(fs::read_to_string(&path).unwrap(), "saved meanwhile");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn writing_keeps_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let [target, link] = ["a.br", "link.br"].map(|name| folder.path().join(name));
    fs::write(&target, "old").unwrap();
    fs::set_permissions(&target, fs::Permissions::from_mode(0o754)).unwrap();
    symlink(&target, &link).unwrap();
    Source::read(&link).unwrap().write(&link, "new").unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::read_to_string(&target).unwrap(), "new");
    assert_eq!(fs::metadata(&target).unwrap().permissions().mode() & 0o777, 0o754);
}
