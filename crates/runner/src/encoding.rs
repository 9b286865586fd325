//! Tells a file's encoding from its bytes. Encoding a decoded text gives those bytes back.

use brewin_base::{LineIndex, TextSize};
use encoding_rs::WINDOWS_1252;

const BYTE_ORDER_MARK: char = '\u{feff}';
const BINARY: &str = "it is a binary file, not a program's text";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Charset {
    Utf8,
    Utf16 { is_big_endian: bool },
    Windows1252,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Encoding {
    charset: Charset,
    has_mark: bool,
}

/// The text without its byte-order mark, or why there is none.
pub(crate) fn decode(bytes: Vec<u8>) -> Result<(String, Encoding), String> {
    let (mut text, charset) = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err("it is saved as UTF-32; save it as UTF-8".to_owned());
        }
        // Without a mark, UTF-16 shows by the zero bytes of the ASCII that a program starts with.
        [0xff, 0xfe, ..] | [1..0x80, 0, 1..0x80, 0, ..] => decode_utf16(&bytes, false)?,
        [0xfe, 0xff, ..] | [0, 1..0x80, 0, 1..0x80, ..] => decode_utf16(&bytes, true)?,
        _ => match String::from_utf8(bytes) {
            Ok(text) => (text, Charset::Utf8),
            Err(error) => (decode_legacy(error.as_bytes())?, Charset::Windows1252),
        },
    };
    if text.contains('\0') {
        return Err(BINARY.to_owned());
    }
    let has_mark = text.starts_with(BYTE_ORDER_MARK);
    if has_mark {
        text.remove(0);
    }
    Ok((text, Encoding { charset, has_mark }))
}

fn decode_utf16(bytes: &[u8], is_big_endian: bool) -> Result<(String, Charset), String> {
    let encoding = if is_big_endian { encoding_rs::UTF_16BE } else { encoding_rs::UTF_16LE };
    match encoding.decode_without_bom_handling_and_without_replacement(bytes) {
        Some(text) => Ok((text.into_owned(), Charset::Utf16 { is_big_endian })),
        None => Err("it starts like UTF-16 text, but is damaged or binary".to_owned()),
    }
}

/// Any bytes are valid Windows-1252, so this first rules out what else they may be.
fn decode_legacy(bytes: &[u8]) -> Result<String, String> {
    if bytes.iter().any(|byte| matches!(byte, 0..=8 | 0x0e..=0x19 | 0x1c..=0x1f | 0x7f)) {
        return Err(BINARY.to_owned());
    }
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += usize::from(!chunk.invalid().is_empty());
    }
    if valid >= invalid || bytes.starts_with("\u{feff}".as_bytes()) {
        let before = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        let line = LineIndex::new(before).line_of(TextSize::of(before)) + 1;
        return Err(format!(
            "it is UTF-8 except on line {line}; retype that line and save it as UTF-8"
        ));
    }
    Ok(WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned())
}

impl Encoding {
    pub(crate) fn encode(self, text: &str) -> Result<Vec<u8>, String> {
        let text: String =
            self.has_mark.then_some(BYTE_ORDER_MARK).into_iter().collect::<String>() + text;
        match self.charset {
            Charset::Utf8 => Ok(text.into_bytes()),
            Charset::Utf16 { is_big_endian } => {
                let bytes = if is_big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                Ok(text.encode_utf16().flat_map(bytes).collect())
            }
            Charset::Windows1252 => match WINDOWS_1252.encode(&text) {
                (bytes, _, false) => Ok(bytes.into_owned()),
                _ => Err("its encoding, Windows-1252, cannot hold the new text; save it as UTF-8"
                    .to_owned()),
            },
        }
    }
}
