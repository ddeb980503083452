//! Disjoint sets.

pub struct DisjointSets(Vec<u32>);

impl DisjointSets {
    pub fn new(size: usize) -> Self {
        Self((0..size as u32).collect())
    }

    /// The member that stands for the set of `item`.
    pub fn find(&mut self, mut item: usize) -> usize {
        while self.0[item] as usize != item {
            self.0[item] = self.0[self.0[item] as usize];
            item = self.0[item] as usize;
        }
        item
    }

    /// Merges two sets, and says whether they were apart.
    pub fn join(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b)] = a.min(b) as u32;
        a != b
    }
}
