//! A priority queue of variables whose keys only fall.

/// A 4-ary min-heap of `(key, variable)` pairs, so that ties go to the lowest variable.
pub(super) struct Queue {
    heap: Vec<(u64, u32)>,
    /// Where each variable is in the heap.
    places: Vec<u32>,
}

const ARITY: usize = 4;

impl Queue {
    pub(super) fn new(keys: Vec<u64>) -> Self {
        let mut queue = Self { places: (0..keys.len() as u32).collect(), heap: keys.into_iter().zip(0..).collect() };
        for place in (0..queue.heap.len().div_ceil(ARITY)).rev() {
            queue.sink(place, queue.heap[place]);
        }
        queue
    }

    /// Takes out the variable with the least key, and returns it with that key.
    pub(super) fn pop(&mut self) -> Option<(usize, u64)> {
        let (&(key, var), last) = (self.heap.first()?, self.heap[self.heap.len() - 1]);
        self.heap.pop();
        if !self.heap.is_empty() {
            self.sink(0, last);
        }
        Some((var as usize, key))
    }

    /// Lowers the key of a variable that is still in the queue.
    pub(super) fn lower(&mut self, var: usize, amount: u64) {
        let mut place = self.places[var] as usize;
        let entry = (self.heap[place].0 - amount, var as u32);
        while place > 0 && entry < self.heap[(place - 1) / ARITY] {
            self.put(place, self.heap[(place - 1) / ARITY]);
            place = (place - 1) / ARITY;
        }
        self.put(place, entry);
    }

    fn sink(&mut self, mut place: usize, entry: (u64, u32)) {
        loop {
            let children = ARITY * place + 1..self.heap.len().min(ARITY * (place + 1) + 1);
            let Some(child) = children.min_by_key(|&child| self.heap[child]).filter(|&child| self.heap[child] < entry)
            else {
                return self.put(place, entry);
            };
            self.put(place, self.heap[child]);
            place = child;
        }
    }

    fn put(&mut self, place: usize, entry: (u64, u32)) {
        self.heap[place] = entry;
        self.places[entry.1 as usize] = place as u32;
    }
}
