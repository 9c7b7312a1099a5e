//! Turns the bytes of a file into text whose lines end in `\n`.

use std::io::Read;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::limits::{MAX_FILE_BYTES, check_file_size};
use super::{ReadOptions, Result, foreign, refuse};
use crate::text::quoted;

pub struct Text {
    pub content: String,
    /// Present if the encoding had to be assumed.
    pub note: Option<String>,
}

impl Text {
    pub fn read(reader: impl Read, options: &ReadOptions) -> Result<Self> {
        let mut bytes = Vec::new();
        reader.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
        check_file_size(bytes.len() as u64)?;
        foreign::refuse_binary(&bytes)?;

        let stated = stated_encoding(&bytes, options)?;
        let assumed = stated.is_none() && is_legacy(&bytes);
        let encoding = stated.unwrap_or(if assumed { WINDOWS_1252 } else { UTF_8 });
        let content = tidy(decode(&bytes, encoding)?);
        if let Some(offset) = content.find('\0') {
            let line = line_of_end(&content[..offset]);
            refuse!(
                line,
                "a NUL byte: the file is not text, or needs --encoding"
            );
        }
        if content.trim().is_empty() {
            refuse!(None, "the file is empty");
        }
        let note = assumed.then(|| legacy_note(&content));
        Ok(Self { content, note })
    }
}

fn stated_encoding(bytes: &[u8], options: &ReadOptions) -> Result<Option<&'static Encoding>> {
    let asked = options.encoding.as_deref().map(by_label).transpose()?;
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    match marked.or(asked).or_else(|| unmarked_utf16(bytes)) {
        Some(encoding) => Ok(Some(encoding)),
        // A declaration that can be read byte by byte is not in UTF-16, whatever it claims.
        None => xml_encoding(bytes)
            .map(|label| by_label(label).map(Encoding::output_encoding))
            .transpose(),
    }
}

fn by_label(label: &str) -> Result<&'static Encoding> {
    match Encoding::for_label_no_replacement(label.as_bytes()) {
        Some(encoding) => Ok(encoding),
        None => refuse!(
            None,
            "unknown encoding {}; --encoding takes names such as utf-8, windows-1251 or gbk",
            quoted(label)
        ),
    }
}

/// In UTF-16, every separator and digit has a zero byte, and always on the same side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = || bytes.chunks_exact(2).take(4096);
    let zeros = |side: usize| pairs().filter(|pair| pair[side] == 0).count();
    let (first, second) = (zeros(0), zeros(1));
    let encoding = if first > second { UTF_16BE } else { UTF_16LE };
    (first.abs_diff(second) * 8 > pairs().count()).then_some(encoding)
}

fn xml_encoding(bytes: &[u8]) -> Option<&str> {
    let start = bytes.strip_prefix(b"<?xml")?.utf8_chunks().next()?.valid();
    let (declaration, _) = start.split_once("?>")?;
    let (_, value) = declaration.split_once("encoding")?;
    value.split(['"', '\'']).nth(1)
}

/// Whether the bytes are in some code page. A file with any line of real UTF-8 is not: if a
/// mixture were read as one code page, an id that appears in both encodings would give two robots.
fn is_legacy(bytes: &[u8]) -> bool {
    let is_real_utf8 = |line: &[u8]| !line.is_ascii() && str::from_utf8(line).is_ok();
    !bytes.is_ascii() && !bytes.split(|byte| b"\r\n".contains(byte)).any(is_real_utf8)
}

fn decode(bytes: &[u8], encoding: &'static Encoding) -> Result<String> {
    let mut decoder = encoding.new_decoder_with_bom_removal();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(room.unwrap_or_default());
    let (outcome, _) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
    if outcome != DecoderResult::InputEmpty {
        refuse!(
            line_of_end(&tidy(text)),
            "this line is not valid {}; save the whole file as UTF-8, or name its encoding with \
             --encoding",
            encoding.name()
        );
    }
    Ok(text)
}

/// Unifies line endings, and drops the byte-order marks of joined files and DOS's final Ctrl-Z.
fn tidy(mut text: String) -> String {
    for line_end in ["\r\r\n", "\r\n", "\r", "\n\u{feff}"] {
        if text.contains(line_end) {
            text = text.replace(line_end, "\n");
        }
    }
    text.truncate(text.trim_end_matches('\u{1a}').len());
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    text
}

fn line_of_end(text: &str) -> usize {
    1 + text.matches('\n').count()
}

fn legacy_note(text: &str) -> String {
    let sample = text.lines().find(|line| !line.is_ascii());
    format!(
        "the file is not UTF-8 and was read as Windows-1252; if {} looks wrong, name the \
         encoding with --encoding",
        quoted(sample.unwrap_or_default().trim())
    )
}
