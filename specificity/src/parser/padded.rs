//! Provides a vector with spare elements beyond its length. The loop over shortcuts always writes
//! there and then moves the length, which saves a branch on whether there is anything to write.

pub(super) struct Padded<T> {
    pub(super) values: Vec<T>,
    pub(super) len: usize,
}

impl<T: Copy> Padded<T> {
    pub(super) fn new(mut values: Vec<T>) -> Self {
        values.clear();
        Self { values, len: 0 }
    }

    /// Says whether it had to grow.
    pub(super) fn make_room(&mut self, room: usize, padding: T) -> bool {
        let is_short = self.values.len() < self.len + room;
        if is_short {
            self.values.resize(self.len + room + self.len.clamp(256, 4096), padding);
        }
        is_short
    }

    pub(super) fn extend(&mut self, values: &[T]) {
        for &value in values {
            self.make_room(1, value);
            self.values[self.len] = value;
            self.len += 1;
        }
    }

    pub(super) fn pop(&mut self) -> Option<T> {
        self.len = self.len.checked_sub(1)?;
        Some(self.values[self.len])
    }

    pub(super) fn take(&mut self) -> Vec<T> {
        self.values.truncate(std::mem::take(&mut self.len));
        std::mem::take(&mut self.values)
    }
}
