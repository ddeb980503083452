//! Whole numbers, text and columns of decimals in few bytes.

use crate::model::Error;

/// A column's values are stored as whole multiples of one of these, where that is exact.
const SCALES: [f64; 7] = [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6];
/// The codes in a column: no value, eight raw bytes, or from `FIRST_MULTIPLE` on a multiple.
const ABSENT: u64 = 0;
const RAW: u64 = 1;
const FIRST_MULTIPLE: u64 = 2;

#[derive(Default)]
pub struct Writer(pub Vec<u8>);

impl Writer {
    fn varint(&mut self, mut value: u64) {
        while value >= 0x80 {
            self.0.push(value as u8 | 0x80);
            value >>= 7;
        }
        self.0.push(value as u8);
    }

    pub fn whole(&mut self, value: usize) {
        self.varint(value as u64);
    }

    pub fn wholes(&mut self, values: impl Iterator<Item = usize>) {
        values.for_each(|value| self.whole(value));
    }

    pub fn text(&mut self, text: &str) {
        self.whole(text.len());
        self.0.extend(text.as_bytes());
    }

    pub fn column<V: Into<Option<f64>>>(&mut self, values: impl IntoIterator<Item = V>) {
        let values: Vec<_> = values.into_iter().map(Into::into).collect();
        let tries = (0..SCALES.len()).map(|scale| Self::scaled(&values, scale));
        self.0.extend(tries.min_by_key(Vec::len).unwrap_or_default());
    }

    fn scaled(values: &[Option<f64>], scale: usize) -> Vec<u8> {
        let mut out = Self::default();
        out.whole(scale);
        for &value in values {
            let Some(value) = value else {
                out.varint(ABSENT);
                continue;
            };
            let multiple = (value * SCALES[scale]).round();
            if multiple.abs() < 1e15 && multiple / SCALES[scale] == value {
                out.varint(FIRST_MULTIPLE + 2 * multiple.abs() as u64 + u64::from(multiple < 0.0));
            } else {
                out.varint(RAW);
                out.0.extend(value.to_le_bytes());
            }
        }
        out.0
    }
}

pub struct Reader<'a>(pub &'a [u8]);

pub fn malformed() -> Error {
    Error::new("the content is malformed")
}

impl Reader<'_> {
    fn take(&mut self, count: usize) -> Result<&[u8], Error> {
        self.0.split_off(..count).ok_or_else(malformed)
    }

    fn varint(&mut self) -> Result<u64, Error> {
        let mut value = 0;
        for shift in (0..u64::BITS).step_by(7) {
            let byte = self.take(1)?[0];
            value |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(value);
            }
        }
        Err(malformed())
    }

    /// A whole number below `end`.
    pub fn below(&mut self, end: usize) -> Result<usize, Error> {
        let value = self.varint()?;
        if value < end as u64 { Ok(value as usize) } else { Err(malformed()) }
    }

    /// A number of things that are still to come. Each takes a byte at least.
    pub fn count(&mut self) -> Result<usize, Error> {
        self.below(self.0.len())
    }

    pub fn wholes(&mut self, count: usize, end: usize) -> Result<Vec<usize>, Error> {
        (0..count).map(|_| self.below(end)).collect()
    }

    pub fn text(&mut self) -> Result<String, Error> {
        let length = self.count()?;
        String::from_utf8(self.take(length)?.to_vec()).map_err(|_| malformed())
    }

    pub fn texts(&mut self, count: usize) -> Result<Vec<String>, Error> {
        (0..count).map(|_| self.text()).collect()
    }

    pub fn sparse_column(&mut self, count: usize) -> Result<Vec<Option<f64>>, Error> {
        let scale = SCALES[self.below(SCALES.len())?];
        let value = |_| match self.varint()? {
            ABSENT => Ok(None),
            RAW => Ok(Some(f64::from_le_bytes(self.take(8)?.try_into().map_err(|_| malformed())?))),
            code => {
                let size = ((code - FIRST_MULTIPLE) / 2) as f64 / scale;
                Ok(Some(if code % 2 == 1 { -size } else { size }))
            }
        };
        (0..count).map(value).collect()
    }

    pub fn column(&mut self, count: usize) -> Result<Vec<f64>, Error> {
        self.sparse_column(count)?.into_iter().collect::<Option<_>>().ok_or_else(malformed)
    }
}
