//! One sort for every type. The standard library compiles a sort per type and comparison, and each
//! copy adds kilobytes to the page's first load.

/// Sorts by a number, least first, keeping the order of equal items.
pub fn sort_by_number<T>(items: &mut [T], number: impl Fn(&T) -> f64) {
    let mut keys: Vec<(f64, usize)> = items.iter().map(number).zip(0..).collect();
    sort_keys(&mut keys);
    for place in 0..items.len() {
        // An item that stood before this place has been swapped away: follow it.
        let mut from = keys[place].1;
        while from < place {
            from = keys[from].1;
        }
        keys[place].1 = from;
        items.swap(place, from);
    }
}

#[inline(never)]
fn sort_keys(keys: &mut [(f64, usize)]) {
    keys.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
}

#[test]
fn agrees_with_the_standard_stable_sort() {
    use rand::{Rng, SeedableRng};
    let random = &mut rand_pcg::Pcg32::seed_from_u64(0);
    for length in 0..200 {
        let mut items: Vec<(i32, usize)> =
            (0..length).map(|at| (random.random_range(-9..9), at)).collect();
        let mut expected = items.clone();
        expected.sort_by_key(|item| item.0);
        sort_by_number(&mut items, |item| item.0.into());
        assert_eq!(items, expected);
    }
}
