//! Minimum cuts, by shortest augmenting paths.

/// Less room than this on an edge is rounding noise.
const NO_ROOM: f64 = 1e-9;

/// Edges come in pairs: edge e ^ 1 runs against edge e.
pub struct FlowGraph {
    heads: Vec<usize>,
    leaving: Vec<Vec<usize>>,
    residual: Vec<f64>,
}

impl FlowGraph {
    pub fn new(nodes: usize, links: impl Iterator<Item = [usize; 2]>) -> Self {
        let (mut heads, mut leaving) = (Vec::new(), vec![Vec::new(); nodes]);
        for [a, b] in links {
            leaving[a].push(heads.len());
            leaving[b].push(heads.len() + 1);
            heads.extend([b, a]);
        }
        Self { heads, leaving, residual: Vec::new() }
    }

    /// If less than `enough` can flow, the edges of the two outermost minimum cuts.
    pub fn cuts_below(
        &mut self,
        capacities: &[f64],
        [source, sink]: [usize; 2],
        enough: f64,
    ) -> Option<[Vec<usize>; 2]> {
        capacities.clone_into(&mut self.residual);
        let mut flow = 0.0;
        while flow < enough {
            let reached = self.search(source, 0);
            if reached[sink].is_none() {
                let draining = self.search(sink, 1);
                return Some([
                    self.entering(|node| reached[node].is_none()),
                    self.entering(|node| draining[node].is_some()),
                ]);
            }
            let back = |&edge: &usize| {
                reached[self.heads[edge ^ 1]].filter(|_| self.heads[edge ^ 1] != source)
            };
            let path: Vec<usize> = std::iter::successors(reached[sink], back).collect();
            let added = path.iter().map(|&edge| self.residual[edge]).fold(f64::INFINITY, f64::min);
            for edge in path {
                self.residual[edge] -= added;
                self.residual[edge ^ 1] += added;
            }
            flow += added;
        }
        None
    }

    /// The edge by which each node is reached from `start`; with `reversed` 1, against the edges.
    fn search(&self, start: usize, reversed: usize) -> Vec<Option<usize>> {
        let mut reached = vec![None; self.leaving.len()];
        reached[start] = Some(usize::MAX);
        let mut queue = std::collections::VecDeque::from([start]);
        while let Some(node) = queue.pop_front() {
            for &edge in &self.leaving[node] {
                if self.residual[edge ^ reversed] > NO_ROOM && reached[self.heads[edge]].is_none() {
                    reached[self.heads[edge]] = Some(edge);
                    queue.push_back(self.heads[edge]);
                }
            }
        }
        reached
    }

    pub fn entering(&self, inside: impl Fn(usize) -> bool) -> Vec<usize> {
        (0..self.heads.len())
            .filter(|&edge| inside(self.heads[edge]) && !inside(self.heads[edge ^ 1]))
            .collect()
    }
}
