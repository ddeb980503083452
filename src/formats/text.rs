//! Bytes to text, however it was saved.

use super::limits::check_file_size;
use crate::model::Error;
use std::str::Utf8Chunk;

pub struct Decoded {
    /// With no byte-order mark, and every line ended by `\n` alone.
    pub text: String,
    /// The bytes were not Unicode, so letters outside ASCII rest on a guess.
    pub guessed_code_page: bool,
}

/// The characters 0x80 to 0x9F of Windows-1252. The others are their own code points. A decoding
/// crate would add its East Asian tables to the page's first load.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}',
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

pub fn decode(bytes: &[u8]) -> Result<Decoded, Error> {
    check_file_size(bytes.len() as u64)?;
    let mut guessed_code_page = false;
    let text = if let Some(unit) = utf16_byte_order(bytes) {
        utf16(bytes, unit)?
    } else if let Ok(text) = std::str::from_utf8(bytes) {
        text.to_owned()
    } else {
        guessed_code_page = true;
        legacy(bytes)
    };
    // Old tools end a file with Ctrl-Z or pad it with zeros, and joined files hold several marks.
    let text = text.trim_end_matches(['\u{1a}', '\0']).replace('\u{feff}', "");
    if text.contains('\0') {
        return Err(Error::new("the file is not text in UTF-8, UTF-16 or Windows-1252"));
    }
    if text.trim().is_empty() {
        return Err(Error::new("the file is empty"));
    }
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    Ok(Decoded { text: unfenced(text), guessed_code_page })
}

type Unit = fn([u8; 2]) -> u16;

fn utf16_byte_order(bytes: &[u8]) -> Option<Unit> {
    // Without a mark, the digits and separators of any format still leave a zero in every pair.
    let zeros = |from: usize| bytes.iter().take(2000).skip(from).step_by(2).filter(|&&b| b == 0);
    let (even, odd) = (zeros(0).count(), zeros(1).count());
    match bytes {
        [0xff, 0xfe, ..] => Some(u16::from_le_bytes),
        [0xfe, 0xff, ..] => Some(u16::from_be_bytes),
        _ if odd > 4 * even + 1 => Some(u16::from_le_bytes),
        _ if even > 4 * odd + 1 => Some(u16::from_be_bytes),
        _ => None,
    }
}

fn utf16(bytes: &[u8], unit: Unit) -> Result<String, Error> {
    let (pairs, rest) = bytes.as_chunks::<2>();
    let text = char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<String, _>>();
    text.ok()
        .filter(|_| rest.is_empty())
        .ok_or_else(|| Error::new("the UTF-16 text is damaged or cut off"))
}

/// Windows-1252, or UTF-8 into which a few of its bytes have strayed.
fn legacy(bytes: &[u8]) -> String {
    let count = |of: fn(Utf8Chunk) -> usize| bytes.utf8_chunks().map(of).sum::<usize>();
    let sound = count(|chunk| chunk.valid().chars().filter(|letter| !letter.is_ascii()).count());
    if sound < count(|chunk| chunk.invalid().len()) {
        return windows_1252(bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes));
    }
    bytes
        .utf8_chunks()
        .map(|chunk| chunk.valid().to_owned() + &windows_1252(chunk.invalid()))
        .collect()
}

/// Text copied from a chat or a wiki comes between Markdown's fences. Lines keep their numbers.
fn unfenced(text: String) -> String {
    let inner = text.trim_end().strip_prefix("```").and_then(|rest| rest.strip_suffix("```"));
    match inner.and_then(|inner| inner.split_once('\n')) {
        Some((_language, body)) => format!("\n{body}"),
        None => text,
    }
}

fn windows_1252(bytes: &[u8]) -> String {
    let letter = |&byte: &u8| match byte {
        0x80..=0x9f => WINDOWS_1252[usize::from(byte - 0x80)],
        _ => char::from(byte),
    };
    bytes.iter().map(letter).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLEAN: &str = "Köln – Zürich €\nnext\n";

    #[test]
    fn every_encoding_and_line_end_gives_the_same_text() {
        let wide = |text: &str, unit: fn(u16) -> [u8; 2]| -> Vec<u8> {
            text.encode_utf16().flat_map(unit).collect()
        };
        let marked = format!("\u{feff}{CLEAN}");
        for bytes in [
            marked.clone().into_bytes(),
            ["Köln – Zürich ".as_bytes(), b"\x80\nnext\n"].concat(),
            CLEAN.replace('\n', "\r\n").into_bytes(),
            CLEAN.replace('\n', "\r").into_bytes(),
            wide(&marked, u16::to_le_bytes),
            wide(&marked, u16::to_be_bytes),
            wide(CLEAN, u16::to_le_bytes),
            wide(CLEAN, u16::to_be_bytes),
            b"K\xf6ln \x96 Z\xfcrich \x80\nnext\n\x1a".to_vec(),
        ] {
            assert_eq!(decode(&bytes).unwrap().text, CLEAN, "{bytes:?}");
        }
    }

    #[test]
    fn what_is_not_text_is_refused() {
        let refusal = |bytes: &[u8]| decode(bytes).err().unwrap().to_string();
        assert_eq!(refusal(b" \n"), "the file is empty");
        assert!(refusal(b"\x89PNG\0\0\0\rIHDR").contains("not text"));
        assert!(refusal(b"\xff\xfea\0b").contains("cut off"));
    }
}
