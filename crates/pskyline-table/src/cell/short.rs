//! The usual cell: a number of few digits and no exponent, read eight bytes at a time.

/// Decimals of up to this many digits never share an `f64`.
pub(super) const SAFE_DIGITS: usize = 15;
const POWERS: [f64; 16] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
const EACH: u64 = 0x0101_0101_0101_0101;
const ZEROS: u64 = b'0' as u64 * EACH;

/// The number, and whether it has a point. Both its digits and their power of ten are exact
/// floats, so one division rounds correctly.
#[inline(always)]
pub(super) fn short_decimal(text: &str) -> Option<(f64, bool)> {
    let unsigned = text.as_bytes().strip_prefix(b"-").unwrap_or(text.as_bytes());
    let length = unsigned.len();
    if length > SAFE_DIGITS || !unsigned.first()?.is_ascii_digit() {
        return None;
    }
    let (digits, places) = match (unsigned.first_chunk::<8>(), unsigned.last_chunk::<8>()) {
        (Some(first), Some(last)) if length > 8 => {
            let head = digits_of(u64::from_le_bytes(*first), length - 8)?;
            match (head, digits_of(u64::from_le_bytes(*last), 8)?) {
                ((head, None), (tail, Some(places))) => (head * 10_000_000 + tail, Some(places)),
                ((head, places), (tail, None)) => {
                    (head * 100_000_000 + tail, places.map(|some| some + 8))
                }
                _ => return None,
            }
        }
        _ => digits_of(word_of(unsigned), length)?,
    };
    let signed = if length < text.len() { -digits } else { digits };
    Some((signed as f64 / POWERS[places.unwrap_or(0) % POWERS.len()], places.is_some()))
}

/// One to eight bytes, the first lowest.
#[inline(always)]
fn word_of(bytes: &[u8]) -> u64 {
    match (bytes.first_chunk::<4>(), bytes.last_chunk::<4>()) {
        (Some(&first), Some(&last)) => {
            u64::from(u32::from_le_bytes(first))
                | u64::from(u32::from_le_bytes(last)) << (8 * (bytes.len() - 4))
        }
        _ => bytes.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte)),
    }
}

/// The first `length` bytes of `word` as a whole number, and how many digits follow any point.
#[inline(always)]
fn digits_of(word: u64, length: usize) -> Option<(i64, Option<usize>)> {
    let padded = word << (64 - 8 * length) | ZEROS >> 8 >> (8 * length - 8);
    let others = padded ^ (u64::from(b'.') * EACH);
    let points = others.wrapping_sub(EACH) & !others & (0x80 * EACH);
    // The digits before the point move up into its place.
    let up_to_point = if points == 0 { 0 } else { points ^ (points - 1) };
    let closed = padded & !up_to_point | (padded << 8 | u64::from(b'0')) & up_to_point;
    let values = closed.wrapping_sub(ZEROS);
    if (values | closed.wrapping_add(0x46 * EACH)) & (0x80 * EACH) != 0 {
        return None;
    }
    let pairs = (values * 10 + (values >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    let all = (fours & 0xffff) * 10_000 + (fours >> 32);
    Some((all as i64, (points != 0).then_some(up_to_point.leading_zeros() as usize / 8)))
}

#[cfg(test)]
mod tests {
    use rand::prelude::*;
    use rand::rngs::Xoshiro256PlusPlus as Random;

    use super::*;

    #[test]
    fn it_equals_the_standard_parser() {
        let (random, characters) = (
            &mut Random::seed_from_u64(1),
            Vec::from_iter("01234567890123456789999000..-/:e é".chars()),
        );
        for _ in 0..300_000 {
            let text: String = (0..random.random_range(0..18))
                .map(|_| *characters.choose(random).unwrap())
                .collect();
            let unsigned = text.strip_prefix('-').unwrap_or(&text);
            let is_short = unsigned.len() <= SAFE_DIGITS
                && unsigned.starts_with(|c: char| c.is_ascii_digit())
                && !text.contains('e');
            let expected =
                text.parse().ok().filter(|_| is_short).map(|value| (value, text.contains('.')));
            assert_eq!(short_decimal(&text), expected, "{text}");
        }
    }
}
