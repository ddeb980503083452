//! The checksum in links and saved files.

use crc::{CRC_32_ISO_HDLC, Crc, NoTable};

/// The CRC-32 of zip and PNG. A lookup table would be faster, but does not compress in a download.
pub fn crc32(bytes: &[u8]) -> u32 {
    Crc::<u32, NoTable>::new(&CRC_32_ISO_HDLC).checksum(bytes)
}
