//! Links: an instance and its design in a URL fragment.
//!
//! A fragment is `v`, a version and `-`, then in URL-safe base64: the length of the compressed payload,
//! its CRC-32, the payload, and one to three zero bytes. The length tells a cut-off link from an
//! altered one, and lets whatever follows the link be ignored. The zeros make the link end in a
//! letter, where a mail program might leave a `-` or `_` out of it.

mod payload;
#[cfg(test)]
mod tests;
mod wire;

use super::checksum::crc32;
use super::saved_work::SavedWork;
use super::version::Version;
use crate::model::Error;
use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use miniz_oxide::{deflate, inflate};

/// The longest fragment that every current browser carries.
pub const MAX_LENGTH: usize = 64_000;
/// Far more than any real instance that fits in `MAX_LENGTH`.
const MAX_INFLATED: usize = 8 << 20;
const HEADER_BYTES: usize = 8;

/// The fragment, without its `#`. Positions are rounded to finer than a pixel.
pub fn encode(work: &SavedWork) -> String {
    seal(&payload::write(work), Version::of(work.instance.data()))
}

fn seal(payload: &[u8], version: Version) -> String {
    let packed = deflate::compress_to_vec(payload, 9);
    let (length, checksum) = (packed.len() as u32, crc32(&packed));
    let mut bytes = [&length.to_le_bytes(), &checksum.to_le_bytes(), &packed[..]].concat();
    bytes.resize(bytes.len() / 3 * 3 + 3, 0);
    format!("v{}-{}", version.number(), URL_SAFE_NO_PAD.encode(bytes))
}

/// Whether a fragment or an address is meant as one of our links, sound or not.
pub fn is_link(text: &str) -> bool {
    split(text).is_some()
}

/// Reads a fragment or a whole address, and checks the design in it.
pub fn decode(text: &str) -> Result<SavedWork, Error> {
    let (version, body) = split(text).ok_or_else(|| Error::new("this link holds no network"))?;
    let version = Version::numbered(version.into())
        .ok_or_else(|| Error::new("this link was made by a newer release; reload the page"))?;
    payload::read(&unseal(&body)?, version).map_err(|error| error.at("in the link"))
}

/// The version and the base64, without what mail programs add: line breaks, quoting marks,
/// punctuation, and their percent-escapes.
fn split(text: &str) -> Option<(u16, String)> {
    let (address, fragment) =
        text.split_once('#').or_else(|| text.split_once("%23")).unwrap_or(("", text));
    // A pasted table may hold a `#` too, but nothing like an address before it.
    if !address.trim().is_empty() && !address.contains("://") {
        return None;
    }
    let (mut kept, mut letters) = (String::new(), fragment.chars());
    while let Some(letter) = letters.next() {
        let letter = if letter == '%' {
            let code: String = letters.by_ref().take(2).collect();
            u8::from_str_radix(&code, 16).map_or(' ', char::from)
        } else {
            letter
        };
        if letter.is_ascii_alphanumeric() || ['-', '_'].contains(&letter) {
            kept.push(letter);
        }
    }
    let (version, body) = kept.strip_prefix('v')?.split_once('-')?;
    Some((version.parse().ok()?, body.into()))
}

fn unseal(body: &str) -> Result<Vec<u8>, Error> {
    let cut_off =
        || Error::new("this link is cut off or altered; ask for all of it, or for a file");
    let altered =
        || Error::new("this link was altered on its way; ask for it again, or for a file");
    let bytes = URL_SAFE_NO_PAD.decode(&body[..body.len() / 4 * 4]).map_err(|_| altered())?;
    let (length, rest) = bytes.split_first_chunk().ok_or_else(cut_off)?;
    let (checksum, rest) = rest.split_first_chunk().ok_or_else(cut_off)?;
    let length = u32::from_le_bytes(*length) as usize;
    let (packed, rest) = rest.split_at_checked(length).ok_or_else(cut_off)?;
    let padding = rest.get(..3 - (HEADER_BYTES + length) % 3).ok_or_else(cut_off)?;
    if crc32(packed) != u32::from_le_bytes(*checksum) || padding.iter().any(|&b| b != 0) {
        return Err(altered());
    }
    inflate::decompress_to_vec_with_limit(packed, MAX_INFLATED).map_err(|error| {
        match error.status {
            inflate::TINFLStatus::HasMoreOutput => Error::new(format!(
                "this link unpacks to more than the limit of {} MB",
                MAX_INFLATED >> 20
            )),
            _ => altered(),
        }
    })
}
