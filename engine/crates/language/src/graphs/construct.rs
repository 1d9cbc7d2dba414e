//! Making graphs from edges, from matrices and by name.

use ferberite_core::eval::{Attempt, Builtin, Call, Failure};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::symbols;
use ferberite_kernel::guard;

use super::graph::{Edge, EdgeWeight, Graph, MESSAGES};
use crate::sym;

symbols! { DirectedEdges, Normal }

const UNDIRECTED: &[(Symbol, &str)] = &[(DirectedEdges, "False")];
const SIZES: &[(&str, &str)] = &[(
    "ilsmp",
    "Argument `1` of `2` must be a positive integer or a list of them.",
)];

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("DirectedEdge"),
    Builtin::new("UndirectedEdge"),
    Builtin::new("Graph")
        .typed(1, 2, graph)
        .options(&[(DirectedEdges, "Automatic"), (EdgeWeight, "Automatic")])
        .messages(MESSAGES),
    Builtin::new("AdjacencyGraph")
        .typed(1, 2, adjacency_graph)
        .options(&[(DirectedEdges, "Automatic")])
        .messages(&[(
            "matsq",
            "Argument `1` of `2` must be a square matrix of counts, with a row for each vertex.",
        )]),
    Builtin::new("CompleteGraph")
        .typed(1, 1, complete_graph)
        .options(UNDIRECTED)
        .messages(SIZES),
    Builtin::new("GridGraph")
        .typed(1, 1, grid_graph)
        .options(UNDIRECTED)
        .messages(SIZES),
    Builtin::new("CycleGraph")
        .typed(1, 1, |call| {
            let count = call.get::<std::num::NonZeroUsize>(0)?.get();
            let is_directed: bool = call.option(DirectedEdges)?;
            let mut pairs: Vec<_> = (1..numbered(count)?.vertices.len())
                .map(|next| (next - 1, next))
                .collect();
            pairs.push(if is_directed {
                (count - 1, 0)
            } else {
                (0, count - 1)
            });
            pairs.sort_unstable();
            joined(numbered(count)?, pairs, is_directed)
        })
        .options(UNDIRECTED),
    Builtin::new("PathGraph")
        .typed(1, 1, path_graph)
        .options(UNDIRECTED),
];

fn numbered(count: usize) -> Attempt<Graph> {
    guard::check_length((count as u64).saturating_mul(4))?;
    Ok(Graph::numbered(count))
}

fn joined(
    mut graph: Graph,
    pairs: impl IntoIterator<Item = (usize, usize)>,
    is_directed: bool,
) -> Attempt {
    for (from, to) in pairs {
        if graph.edges.len().is_power_of_two() {
            guard::check_length(4 * graph.edges.len() as u64)?;
        }
        graph.edges.push(Edge {
            from,
            to,
            is_directed,
        });
    }
    Ok(Expr::opaque(graph))
}

fn graph(call: &mut Call) -> Attempt {
    let is_directed = call.option::<Option<bool>>(DirectedEdges)?.unwrap_or(true);
    let mut graph = match call.args {
        [_, _] => {
            let vertices = call.get::<&[Expr]>(0)?.iter().cloned().collect();
            call.read(1, "graph", |edges| {
                Graph {
                    vertices,
                    ..Graph::default()
                }
                .with_edges(edges, is_directed)
            })?
        }
        _ => match Graph::default().with_edges(&call.args[0], is_directed) {
            Some(graph) => graph,
            None => Graph::of(call)?.into_owned(),
        },
    };
    let count = graph.edges.len();
    let weights = call.read_option(EdgeWeight, |weights| match weights.as_list() {
        Some(all) if all.len() == count && all.iter().all(|it| it.as_rule().is_none()) => {
            Some(Some(all.to_vec()))
        }
        _ => weights.is(sym::Automatic).then_some(None),
    })?;
    graph.weights = weights.or(graph.weights);
    Ok(Expr::opaque(graph))
}

fn adjacency_graph(call: &mut Call) -> Attempt {
    let last = call.args.len() - 1;
    let matrix = call.session.call(Normal, [call.get(last)?])?;
    let wrong = call.wrong(last, "matsq");
    let Some(counts): Option<Vec<Vec<usize>>> = ferberite_core::eval::Argument::read(&matrix)
    else {
        return Err(wrong);
    };
    let mut graph = numbered(counts.len())?;
    if last == 1 {
        graph.vertices = call.get::<&[Expr]>(0)?.iter().cloned().collect();
    }
    let size = graph.vertices.len();
    if counts.len() != size || counts.iter().any(|row| row.len() != size) {
        return Err(wrong);
    }
    let places = || (0..size).flat_map(|row| (0..size).map(move |column| (row, column)));
    let is_symmetric = places().all(|(row, column)| counts[row][column] == counts[column][row]);
    let is_directed = call.read_option(DirectedEdges, |given| match given.as_bool() {
        Some(is_directed) => (is_directed || is_symmetric).then_some(is_directed),
        None => given.is(sym::Automatic).then_some(!is_symmetric),
    })?;
    let pairs = places().filter(|(row, column)| is_directed || row <= column);
    joined(
        graph,
        pairs.flat_map(|pair| std::iter::repeat_n(pair, counts[pair.0][pair.1])),
        is_directed,
    )
}

fn sizes(call: &Call) -> Attempt<Vec<usize>> {
    let size = |size: &Expr| size.as_usize().filter(|&size| size > 0);
    call.read(0, "ilsmp", |sizes| {
        sizes.operands(sym::List).iter().map(size).collect()
    })
}

fn complete_graph(call: &mut Call) -> Attempt {
    let (sizes, is_directed): (_, bool) = (sizes(call)?, call.option(DirectedEdges)?);
    let graph = numbered(
        sizes
            .iter()
            .fold(0, |sum: usize, size| sum.saturating_add(*size)),
    )?;
    let count = graph.vertices.len();
    let parts: Vec<usize> = match sizes.len() {
        1 => (0..count).collect(),
        _ => (0..)
            .zip(sizes)
            .flat_map(|(part, size)| std::iter::repeat_n(part, size))
            .collect(),
    };
    guard::check_length((count as u64).saturating_mul(count as u64) / 2)?;
    let pairs = (0..count).flat_map(|from| (0..count).map(move |to| (from, to)));
    joined(
        graph,
        pairs.filter(|&(from, to)| parts[from] != parts[to] && (is_directed || from < to)),
        is_directed,
    )
}

/// The first size runs fastest through the numbers of the vertices.
fn grid_graph(call: &mut Call) -> Attempt {
    let sizes = sizes(call)?;
    let graph = numbered(
        sizes
            .iter()
            .fold(1, |product: usize, size| product.saturating_mul(*size)),
    )?;
    let pairs = (0..graph.vertices.len()).flat_map(|vertex| {
        let strides = sizes.iter().scan(1, |next, &size| {
            Some((std::mem::replace(next, *next * size), size))
        });
        let inner = strides.filter(move |(stride, size)| vertex / stride % size + 1 < *size);
        inner.map(move |(stride, _)| (vertex, vertex + stride))
    });
    joined(graph, pairs, call.option(DirectedEdges)?)
}

fn path_graph(call: &mut Call) -> Attempt {
    let names: &[Expr] = call.get(0)?;
    if !names.is_empty() && Graph::default().with_edges(&call.args[0], true).is_some() {
        return Err(Failure::Unknown);
    }
    let mut graph = Graph::default();
    let stops: Vec<usize> = names
        .iter()
        .map(|name| graph.vertices.insert_full(name.clone()).0)
        .collect();
    joined(
        graph,
        stops.windows(2).map(|pair| (pair[0], pair[1])),
        call.option(DirectedEdges)?,
    )
}
