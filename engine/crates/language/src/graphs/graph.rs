//! The value behind `Graph`.

use std::borrow::Cow;

use ferberite_core::eval::{Attempt, Call, Failure};
use ferberite_core::expr::{Expr, Opaque, Symbol};
use ferberite_core::symbols;
use indexmap::IndexSet;

use crate::sym;

symbols! { DirectedEdge, EdgeWeight, TwoWayRule, UndirectedEdge }

pub const MESSAGES: &[(&str, &str)] = &[
    (
        "graph",
        "Argument `1` of `2` must be a graph or a list of edges.",
    ),
    ("inv", "Argument `1` of `2` is not a vertex of the graph."),
    (
        "wts",
        "This needs real edge weights, with no cycle of negative weight.",
    ),
];

#[derive(Clone, Copy)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub is_directed: bool,
}

#[derive(Clone, Default)]
pub struct Graph {
    pub vertices: IndexSet<Expr>,
    pub edges: Vec<Edge>,
    pub weights: Option<Vec<Expr>>,
}

impl Graph {
    /// On the vertices 1 to `count`.
    pub fn numbered(count: usize) -> Self {
        Self {
            vertices: (1..=count).map(Expr::from).collect(),
            ..Self::default()
        }
    }

    /// Adds the edges, and their ends as they appear. `rules_are_directed` says what `a -> b` means.
    pub fn with_edges(mut self, edges: &Expr, rules_are_directed: bool) -> Option<Self> {
        for edge in edges.as_list()? {
            let is_directed = match edge.head_symbol()? {
                DirectedEdge => true,
                UndirectedEdge | TwoWayRule => false,
                sym::Rule => rules_are_directed,
                _ => return None,
            };
            let [from, to] = <&[Expr; 2]>::try_from(edge.args())
                .ok()?
                .each_ref()
                .map(|end| self.vertices.insert_full(end.clone()).0);
            self.edges.push(Edge {
                from,
                to,
                is_directed,
            });
        }
        Some(self)
    }

    pub fn edge_list(&self) -> Vec<Expr> {
        let edge = |edge: &Edge| {
            let head = if edge.is_directed {
                DirectedEdge
            } else {
                UndirectedEdge
            };
            Expr::call(
                head,
                [edge.from, edge.to].map(|end| self.vertices[end].clone()),
            )
        };
        self.edges.iter().map(edge).collect()
    }

    /// Each way along an edge: its two ends and its index. An undirected edge has two, unless it is a loop.
    pub fn arcs(&self) -> impl Iterator<Item = (usize, usize, usize)> {
        self.edges.iter().enumerate().flat_map(|(index, edge)| {
            let back =
                (!edge.is_directed && edge.from != edge.to).then_some((edge.to, edge.from, index));
            [(edge.from, edge.to, index)].into_iter().chain(back)
        })
    }

    pub fn names(&self, indices: impl IntoIterator<Item = usize>) -> Expr {
        Expr::list(
            indices
                .into_iter()
                .map(|index| self.vertices[index].clone()),
        )
    }

    pub fn vertex(&self, call: &Call, index: usize) -> Attempt<usize> {
        call.read(index, "inv", |vertex| self.vertices.get_index_of(vertex))
    }

    /// The first argument of a call. A symbol may stand for a graph, so it gives no message.
    pub fn of<'a>(call: &Call<'_, 'a>) -> Attempt<Cow<'a, Self>> {
        if call.args[0].as_symbol().is_some() {
            return Err(Failure::Unknown);
        }
        call.read(0, "graph", |graph| match graph.as_opaque() {
            Some(graph) => Some(Cow::Borrowed(graph)),
            None => Self::default().with_edges(graph, true).map(Cow::Owned),
        })
    }
}

impl Opaque for Graph {
    fn head(&self) -> Symbol {
        const { Symbol::named("Graph") }
    }

    fn arguments(&self) -> Vec<Expr> {
        let weights = self
            .weights
            .clone()
            .map(|it| Expr::rule(EdgeWeight.into(), Expr::list(it)));
        [
            self.names(0..self.vertices.len()),
            Expr::list(self.edge_list()),
        ]
        .into_iter()
        .chain(weights)
        .collect()
    }
}
