//! The numbers that a case is made from.
//!
//! Every generator takes its decisions from here, and a smaller number always means a simpler value.
//! So shrinking the numbers shrinks the case, whatever the generator, and the case stays one that
//! the generator could have given.

use fastrand::Rng;

pub(super) struct Choices<'a> {
    origin: Origin<'a>,
    pub made: Vec<u64>,
    /// Counts down, so that lists of lists of lists cannot fill the memory.
    room: usize,
}

enum Origin<'a> {
    Random(&'a mut Rng),
    /// Followed by zeros.
    Recorded(&'a [u64]),
}

impl<'a> Choices<'a> {
    pub fn random(random: &'a mut Rng) -> Self {
        Self::new(Origin::Random(random))
    }

    pub fn recorded(numbers: &'a [u64]) -> Self {
        Self::new(Origin::Recorded(numbers))
    }

    fn new(origin: Origin<'a>) -> Self {
        Self {
            origin,
            made: Vec::new(),
            room: 100_000,
        }
    }

    pub fn spend(&mut self) -> Result<(), String> {
        let left = self.room.checked_sub(1);
        self.room = left.ok_or("a generated value has more than 100000 parts")?;
        Ok(())
    }

    fn choose(&mut self, most: u64, at_random: impl FnOnce(&mut Rng) -> u64) -> u64 {
        let number = match &mut self.origin {
            Origin::Random(random) => at_random(random),
            Origin::Recorded(numbers) => numbers.get(self.made.len()).copied().unwrap_or(0),
        };
        self.made.push(number.min(most));
        number.min(most)
    }

    /// Each of `0..count` equally often.
    pub fn index(&mut self, count: usize) -> usize {
        let most = count as u64 - 1;
        self.choose(most, |random| random.u64(0..=most)) as usize
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.index(options.len())]
    }

    /// Whether to add another element, when there is room for `room` more. Each length is equally
    /// likely, and striking an element's choices out leaves those of the others as they were.
    pub fn another(&mut self, room: usize) -> bool {
        room > 0 && self.choose(1, |random| u64::from(random.usize(0..=room) > 0)) == 1
    }

    /// Nearest to zero is simplest. Faults gather at the ends of a range, so those come more often.
    pub fn integer(&mut self, low: i64, high: i64) -> i64 {
        let origin = 0.clamp(low, high);
        let (above, below) = (high.abs_diff(origin), low.abs_diff(origin));
        let is_below = below > 0
            && (above == 0 || {
                let share = below as f64 / (below as f64 + above as f64);
                self.choose(1, |random| u64::from(random.f64() < share)) == 1
            });
        let most = if is_below { below } else { above };
        let distance = self.choose(most, |random| match random.u8(..12) {
            0 if most > 9 => most,
            1 | 2 if most > 9 => random.u64(0..=3),
            _ => random.u64(0..=most),
        });
        if is_below {
            origin.wrapping_sub_unsigned(distance)
        } else {
            origin.wrapping_add_unsigned(distance)
        }
    }
}
