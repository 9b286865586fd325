//! A directed graph with its strongly connected components, found without recursion.

pub(super) struct Graph {
    /// Node `n`'s successors are `targets[starts[n]..starts[n + 1]]`.
    starts: Vec<u32>,
    targets: Vec<u32>,
}

pub(super) struct Components {
    /// Each node's component. Edges lead only to the same or a higher number.
    pub(super) of: Vec<u32>,
    /// The nodes, in the order of their components.
    pub(super) order: Vec<u32>,
    pub(super) is_cyclic: Vec<bool>,
}

impl Graph {
    pub(super) fn new(nodes: usize, edges: &[(u32, u32)]) -> Graph {
        let mut starts = vec![0u32; nodes + 1];
        for &(from, _) in edges {
            starts[from as usize] += 1;
        }
        for node in 0..nodes {
            starts[node + 1] += starts[node];
        }
        let mut targets = vec![0; edges.len()];
        for &(from, to) in edges {
            starts[from as usize] -= 1;
            targets[starts[from as usize] as usize] = to;
        }
        Graph { starts, targets }
    }

    pub(super) fn successors(&self, node: u32) -> &[u32] {
        &self.targets[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }

    /// Tarjan's algorithm.
    pub(super) fn components(&self) -> Components {
        const UNSET: u32 = u32::MAX;
        let nodes = self.starts.len() - 1;
        let (mut index, mut low, mut of) = (vec![UNSET; nodes], vec![0; nodes], vec![UNSET; nodes]);
        let (mut open, mut path) = (Vec::new(), Vec::<(u32, usize)>::new());
        let (mut order, mut is_cyclic, mut visited) = (Vec::new(), Vec::new(), 0);
        for root in 0..nodes as u32 {
            path.extend((index[root as usize] == UNSET).then_some((root, 0)));
            while let Some((node, edge)) = path.pop() {
                let at = node as usize;
                if edge == 0 {
                    (index[at], low[at]) = (visited, visited);
                    visited += 1;
                    open.push(node);
                }
                if let Some(&next) = self.successors(node).get(edge) {
                    path.push((node, edge + 1));
                    if index[next as usize] == UNSET {
                        path.push((next, 0));
                    } else if of[next as usize] == UNSET {
                        low[at] = low[at].min(index[next as usize]);
                    }
                    continue;
                }
                if let Some(&(parent, _)) = path.last() {
                    low[parent as usize] = low[parent as usize].min(low[at]);
                }
                if low[at] == index[at] {
                    let first = open.iter().rposition(|&member| member == node).unwrap_or(0);
                    let has_cycle = open.len() - first > 1 || self.successors(node).contains(&node);
                    for member in open.drain(first..) {
                        of[member as usize] = is_cyclic.len() as u32;
                        order.push(member);
                    }
                    is_cyclic.push(has_cycle);
                }
            }
        }
        // The algorithm finds callees first.
        of.iter_mut().for_each(|component| *component = is_cyclic.len() as u32 - 1 - *component);
        order.reverse();
        is_cyclic.reverse();
        Components { of, order, is_cyclic }
    }
}
