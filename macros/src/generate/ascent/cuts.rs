//! Where to break a tangle of cycles so that the rest can be written as nested loops.

use sentential_core::analysis::components;

/// Few nodes, without which each cycle that is left has one way in. A jump to one of them will go
/// through a dispatch, and pass the node's `costs` values through memory.
pub fn cut_points(edges: &[Vec<usize>], is_entry: &[bool], costs: &[usize]) -> Vec<usize> {
    let mut sources = vec![Vec::new(); edges.len()];
    for (source, targets) in edges.iter().enumerate() {
        targets.iter().for_each(|&target| sources[target].push(source));
    }
    let graph = Graph { edges, sources, is_entry };
    // A busy crossing breaks many cycles.
    let worth =
        |&node: &usize| graph.sources[node].len() * edges[node].len() * 4 / (1 + 3 * costs[node]);
    let mut cut = Vec::new();
    loop {
        let tangles = graph.tangles(&cut);
        if tangles.is_empty() {
            break;
        }
        cut.extend(tangles.into_iter().filter_map(|tangle| tangle.into_iter().max_by_key(worth)));
    }

    // Later cuts may have made earlier ones needless.
    cut.sort_by_key(|&node| costs[node]);
    for index in (0..cut.len()).rev() {
        let spared = cut.remove(index);
        if !graph.tangles(&cut).is_empty() {
            cut.insert(index, spared);
        }
    }
    cut
}

struct Graph<'a> {
    edges: &'a [Vec<usize>],
    sources: Vec<Vec<usize>>,
    is_entry: &'a [bool],
}

impl Graph<'_> {
    /// The strongly connected components with several ways in, once `cut` is taken out.
    fn tangles(&self, cut: &[usize]) -> Vec<Vec<usize>> {
        let mut edges = self.edges.to_vec();
        cut.iter().for_each(|&node| edges[node].clear());
        let mut tangles = Vec::new();
        let mut owners = vec![usize::MAX; edges.len()];
        components(&edges, |knot| {
            knot.iter().for_each(|&node| owners[node] = knot[0]);
            let is_way_in = |&&node: &&usize| {
                self.is_entry[node]
                    || self.sources[node].iter().any(|&source| owners[source] != knot[0])
            };
            if knot.len() > 1 && knot.iter().filter(is_way_in).count() > 1 {
                tangles.push(knot.to_vec());
            }
        });
        tangles
    }
}
