//! Where to break irreducible loops so that the rest can be written as nested loops.

use sentential_core::analysis::components;

/// Few nodes, without which each cycle that is left has one way in. A jump to one of them will go
/// through a dispatch, and pass the node's `costs` values through memory.
pub fn cut_points(edges: &[Vec<usize>], is_entry: &[bool], costs: &[usize]) -> Vec<usize> {
    let mut sources = vec![Vec::new(); edges.len()];
    for (source, targets) in edges.iter().enumerate() {
        targets.iter().for_each(|&target| sources[target].push(source));
    }
    let graph = Graph { edges, sources, is_entry };
    // A busy crossing breaks many cycles: about its ways in times its ways out. A jump to a cut
    // costs a dispatch, taken as 1, and a push, a pop and a check for each value, taken as 3. The
    // factor 4 only keeps the quotient of a node with one value whole.
    let worth =
        |&node: &usize| graph.sources[node].len() * edges[node].len() * 4 / (1 + 3 * costs[node]);
    let mut cut = Vec::new();
    loop {
        let irreducible_loops = graph.irreducible_loops(&cut);
        if irreducible_loops.is_empty() {
            break;
        }
        cut.extend(
            irreducible_loops
                .into_iter()
                .filter_map(|irreducible| irreducible.into_iter().max_by_key(worth)),
        );
    }

    // Later cuts may have made earlier ones needless.
    cut.sort_by_key(|&node| costs[node]);
    for index in (0..cut.len()).rev() {
        let spared = cut.remove(index);
        if !graph.irreducible_loops(&cut).is_empty() {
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
    fn irreducible_loops(&self, cut: &[usize]) -> Vec<Vec<usize>> {
        let mut edges = self.edges.to_vec();
        cut.iter().for_each(|&node| edges[node].clear());
        let mut irreducible_loops = Vec::new();
        let mut owners = vec![usize::MAX; edges.len()];
        components(&edges, |scc| {
            scc.iter().for_each(|&node| owners[node] = scc[0]);
            let is_way_in = |&&node: &&usize| {
                self.is_entry[node]
                    || self.sources[node].iter().any(|&source| owners[source] != scc[0])
            };
            if scc.len() > 1 && scc.iter().filter(is_way_in).count() > 1 {
                irreducible_loops.push(scc.to_vec());
            }
        });
        irreducible_loops
    }
}
