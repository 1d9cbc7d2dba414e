//! Components, shortest paths, spanning trees and topological order.

use std::cmp::Reverse;
use std::collections::VecDeque;

use ferberite_core::eval::{Attempt, Builtin, Call, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::to_f64;
use petgraph::algo::{bellman_ford, dijkstra, kosaraju_scc, toposort};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::unionfind::UnionFind;
use petgraph::visit::EdgeRef;

use super::graph::Graph;
use super::properties::property;

pub static BUILTINS: &[Builtin] = &[
    property("ConnectedComponents", 1, 1, |call| {
        let graph = Graph::of(call)?;
        Ok(Expr::list(
            components(&graph)
                .into_iter()
                .map(|component| graph.names(component)),
        ))
    }),
    property("ConnectedGraphQ", 1, 1, |call| {
        Ok(call.args[0]
            .as_opaque()
            .is_some_and(|graph| components(graph).len() == 1)
            .into())
    }),
    property("TopologicalSort", 1, 1, |call| {
        let graph = Graph::of(call)?;
        let order = toposort(&network(&graph, |_| 1.0), None).map_err(|_| Failure::Unknown)?;
        Ok(graph.names(order.into_iter().map(NodeIndex::index)))
    }),
    property("GraphDistance", 2, 3, distance),
    property("FindShortestPath", 3, 3, shortest_path),
    property("FindSpanningTree", 1, 1, spanning_tree),
];

fn network(graph: &Graph, weight: impl Fn(usize) -> f64) -> DiGraph<(), f64, usize> {
    let mut network = DiGraph::default();
    graph.vertices.iter().for_each(|_| _ = network.add_node(()));
    network.extend_with_edges(
        graph
            .arcs()
            .map(|(from, to, edge)| (from, to, weight(edge))),
    );
    network
}

/// The largest first if the graph is undirected. Otherwise no edge leads to a later one.
fn components(graph: &Graph) -> Vec<Vec<usize>> {
    let sorted = |mut component: Vec<NodeIndex<usize>>| {
        component.sort_unstable();
        component.into_iter().map(NodeIndex::index).collect()
    };
    let mut components: Vec<Vec<usize>> = kosaraju_scc(&network(graph, |_| 1.0))
        .into_iter()
        .map(sorted)
        .collect();
    if !graph.edges.iter().any(|edge| edge.is_directed) {
        components.sort_by_key(|component| (Reverse(component.len()), component[0]));
    }
    components
}

fn weights(graph: &Graph) -> Attempt<Vec<f64>> {
    let Some(weights) = &graph.weights else {
        return Ok(vec![1.0; graph.edges.len()]);
    };
    let real = |weight: &Expr| to_f64(weight).filter(|weight| weight.is_finite());
    weights
        .iter()
        .map(real)
        .collect::<Option<_>>()
        .ok_or(Failure::message("wts", []))
}

fn distances(network: &DiGraph<(), f64, usize>, source: usize) -> Attempt<Vec<f64>> {
    if network.edge_weights().any(|&weight| weight < 0.0) {
        return Ok(bellman_ford(network, source.into())
            .map_err(|_| Failure::message("wts", []))?
            .distances);
    }
    let reached = dijkstra(network, source.into(), None, |arc| *arc.weight());
    Ok(network
        .node_indices()
        .map(|node| reached.get(&node).copied().unwrap_or(f64::INFINITY))
        .collect())
}

fn distance(call: &mut Call) -> Attempt {
    let graph = Graph::of(call)?;
    let weights = weights(&graph)?;
    let distances = distances(
        &network(&graph, |edge| weights[edge]),
        graph.vertex(call, 1)?,
    )?;
    let written = |length: f64| match graph.weights {
        _ if length.is_infinite() => Expr::infinity(),
        Some(_) => Expr::real(length),
        None => Expr::int(length as i64),
    };
    match call.args.len() {
        2 => Ok(Expr::list(distances.into_iter().map(written))),
        _ => Ok(written(distances[graph.vertex(call, 2)?])),
    }
}

/// Searches breadth first along the arcs that lie on shortest paths, the earlier vertices first.
fn shortest_path(call: &mut Call) -> Attempt {
    let graph = Graph::of(call)?;
    let (source, target, weights) = (
        graph.vertex(call, 1)?,
        graph.vertex(call, 2)?,
        weights(&graph)?,
    );
    let network = network(&graph, |edge| weights[edge]);
    let distances = distances(&network, source)?;
    let (mut parents, mut queue) = (vec![None; distances.len()], VecDeque::from([source]));
    while let Some(from) = queue.pop_front() {
        let arcs = network
            .edges(from.into())
            .map(|arc| (arc.target().index(), *arc.weight()));
        let mut next: Vec<usize> = arcs
            .filter(|&(to, weight)| distances[from] + weight <= distances[to])
            .map(|it| it.0)
            .collect();
        next.sort_unstable();
        for to in next {
            if to != source && parents[to].is_none() {
                parents[to] = Some(from);
                queue.push_back(to);
            }
        }
    }
    let path: Vec<usize> = std::iter::successors(Some(target), |&vertex| parents[vertex]).collect();
    Ok(graph.names(
        path.into_iter()
            .rev()
            .filter(|_| distances[target].is_finite()),
    ))
}

/// Kruskal's method, for undirected graphs.
fn spanning_tree(call: &mut Call) -> Attempt {
    let graph = Graph::of(call)?;
    if graph.edges.iter().any(|edge| edge.is_directed) {
        return Err(Failure::Unknown);
    }
    let (weights, mut trees) = (weights(&graph)?, UnionFind::new(graph.vertices.len()));
    let mut kept: Vec<usize> = (0..weights.len()).collect();
    kept.sort_by(|&a, &b| weights[a].total_cmp(&weights[b]));
    kept.retain(|&edge| trees.union(graph.edges[edge].from, graph.edges[edge].to));
    kept.sort_unstable();
    Ok(Expr::opaque(Graph {
        vertices: graph.vertices.clone(),
        edges: kept.iter().map(|&edge| graph.edges[edge]).collect(),
        weights: graph
            .weights
            .as_ref()
            .map(|all| kept.iter().map(|&edge| all[edge].clone()).collect()),
    }))
}
