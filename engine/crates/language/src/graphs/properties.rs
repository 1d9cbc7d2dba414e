//! The vertices, edges, degrees and matrices of a graph.

use std::collections::BTreeSet;

use ferberite_core::eval::{Attempt, Builtin, Call};
use ferberite_core::expr::Expr;
use ferberite_kernel::guard;

use super::graph::{Graph, MESSAGES};

pub const fn property(
    name: &str,
    least: usize,
    most: usize,
    function: fn(&mut Call) -> Attempt,
) -> Builtin {
    Builtin::new(name)
        .typed(least, most, function)
        .messages(MESSAGES)
}

pub static BUILTINS: &[Builtin] = &[
    property("GraphQ", 1, 1, |call| {
        Ok(call.args[0].as_opaque::<Graph>().is_some().into())
    }),
    property("VertexQ", 2, 2, |call| {
        Ok(call.args[0]
            .as_opaque::<Graph>()
            .is_some_and(|graph| graph.vertices.contains(&call.args[1]))
            .into())
    }),
    property("VertexList", 1, 2, |call| {
        Ok(Expr::list(matching(call, vertices)?))
    }),
    property("VertexCount", 1, 2, |call| {
        Ok(matching(call, vertices)?.len().into())
    }),
    property("EdgeList", 1, 2, |call| {
        Ok(Expr::list(matching(call, Graph::edge_list)?))
    }),
    property("EdgeCount", 1, 2, |call| {
        Ok(matching(call, Graph::edge_list)?.len().into())
    }),
    property("VertexDegree", 1, 2, |call| {
        let graph = Graph::of(call)?;
        let mut degrees = vec![0_usize; graph.vertices.len()];
        graph
            .edges
            .iter()
            .flat_map(|edge| [edge.from, edge.to])
            .for_each(|end| degrees[end] += 1);
        for_vertices(call, &graph, |vertex| degrees[vertex].into())
    }),
    property("AdjacencyList", 1, 2, |call| {
        let graph = Graph::of(call)?;
        let mut neighbours = vec![BTreeSet::new(); graph.vertices.len()];
        for edge in &graph.edges {
            neighbours[edge.from].insert(edge.to);
            neighbours[edge.to].insert(edge.from);
        }
        for_vertices(call, &graph, |vertex| {
            graph.names(neighbours[vertex].iter().copied())
        })
    }),
    property("AdjacencyMatrix", 1, 1, |call| {
        let graph = Graph::of(call)?;
        matrix(
            &graph,
            graph.vertices.len(),
            graph.arcs().map(|(from, to, _)| (from, to, 1)),
        )
    }),
    property("IncidenceMatrix", 1, 1, |call| {
        let graph = Graph::of(call)?;
        let ends = graph.edges.iter().enumerate().flat_map(|(index, edge)| {
            let leaving = if edge.is_directed { -1 } else { 1 };
            [
                (edge.from, index, leaving),
                (
                    edge.to,
                    index,
                    if edge.from == edge.to { leaving } else { 1 },
                ),
            ]
        });
        matrix(&graph, graph.edges.len(), ends)
    }),
];

fn vertices(graph: &Graph) -> Vec<Expr> {
    graph.vertices.iter().cloned().collect()
}

/// Those items that match the second argument, if there is one.
fn matching(call: &mut Call, items: fn(&Graph) -> Vec<Expr>) -> Attempt<Vec<Expr>> {
    let items = items(&*Graph::of(call)?);
    let Some(pattern) = call.args.get(1).map(|form| call.session.pattern(form)) else {
        return Ok(items);
    };
    let mut kept = Vec::new();
    for item in items {
        kept.extend(pattern.matches(call.session, &item)?.then_some(item));
    }
    Ok(kept)
}

/// The value for the vertex in the second argument, or else the list for all.
fn for_vertices(call: &Call, graph: &Graph, value: impl Fn(usize) -> Expr) -> Attempt {
    match call.args.len() {
        1 => Ok(Expr::list((0..graph.vertices.len()).map(value))),
        _ => Ok(value(graph.vertex(call, 1)?)),
    }
}

/// A row for each vertex, with the sum of the given entries at each place.
fn matrix(
    graph: &Graph,
    columns: usize,
    entries: impl Iterator<Item = (usize, usize, i64)>,
) -> Attempt {
    guard::check_length((graph.vertices.len() as u64).saturating_mul(columns as u64))?;
    let mut rows = vec![vec![0; columns]; graph.vertices.len()];
    entries.for_each(|(row, column, entry)| rows[row][column] += entry);
    Ok(Expr::list(
        rows.into_iter()
            .map(|row| Expr::list(row.into_iter().map(Expr::int))),
    ))
}
