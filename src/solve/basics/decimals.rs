//! The greatest decimal that divides some numbers.

/// Numbers with more decimal places than this are taken to have no unit.
const MAX_DECIMALS: i32 = 9;

/// `None` if there is none, or all are 0.
pub fn common_unit(values: impl Iterator<Item = f64>) -> Option<f64> {
    Divisor::of(values)?.value()
}

/// The decimal `multiple` × 10^-`decimals`.
#[derive(Clone, Copy)]
pub struct Divisor {
    pub multiple: u128,
    decimals: i32,
}

impl Divisor {
    pub fn value(self) -> Option<f64> {
        (self.multiple > 0).then(|| self.multiple as f64 / 10f64.powi(self.decimals))
    }

    pub fn of(mut values: impl Iterator<Item = f64>) -> Option<Self> {
        values.try_fold(Self { multiple: 0, decimals: 0 }, |divisor, value| {
            let mut exact = (0..=MAX_DECIMALS).filter_map(|decimals| {
                let (scale, multiple) =
                    (10f64.powi(decimals), (value * 10f64.powi(decimals)).round());
                (multiple / scale == value).then_some(Self { multiple: multiple as u128, decimals })
            });
            divisor.common(exact.next()?)
        })
    }

    pub fn times(self, other: Self) -> Option<Self> {
        let multiple = self.multiple.checked_mul(other.multiple)?;
        Some(Self { multiple, decimals: self.decimals + other.decimals })
    }

    pub fn common(self, other: Self) -> Option<Self> {
        let decimals = self.decimals.max(other.decimals);
        let widen =
            |one: Self| one.multiple.checked_mul(10u128.pow((decimals - one.decimals) as u32));
        let (mut a, mut b) = (widen(self)?, widen(other)?);
        while b != 0 {
            (a, b) = (b, a % b);
        }
        Some(Self { multiple: a, decimals })
    }
}
