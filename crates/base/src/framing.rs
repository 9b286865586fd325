//! The `Content-Length` framing that the language server and the debug adapter both speak.

use std::io::{self, BufRead, Read, Write};

/// A source file at its limit, with every byte escaped, fits well within this.
const LARGEST_MESSAGE: u64 = 256 << 20;
const LONGEST_HEADER: u64 = 8 << 10;

/// The next message's body, or why its frame is unusable. `None` at the end of the input.
pub fn read_frame(input: &mut impl BufRead) -> Option<Result<Vec<u8>, String>> {
    let (mut length, mut has_headers) = (None, false);
    loop {
        let mut line = Vec::new();
        input.take(LONGEST_HEADER).read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if line.trim().is_empty() && has_headers {
            break;
        }
        has_headers |= !line.trim().is_empty();
        // After a frame with a wrong length, the header follows the remains of its body.
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse::<u64>().ok();
        }
    }
    let Some(length) = length else {
        return Some(Err("the message has no valid Content-Length header".to_owned()));
    };
    if length > LARGEST_MESSAGE {
        return Some(Err("the message is larger than the limit of 256 MiB".to_owned()));
    }
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok().filter(|&count| count as u64 == length)?;
    Some(Ok(body))
}

pub fn write_frame(output: &mut impl Write, body: &[u8]) -> io::Result<()> {
    let header = format!("Content-Length: {}\r\n\r\n", body.len());
    output.write_all(&[header.as_bytes(), body].concat())?;
    output.flush()
}
