//! What the builtins for lists do with a sparse array. Some keep it sparse, and the others get its dense form.

use std::collections::BTreeMap;

use ferberite_core::arithmetic::numbers::is_any_zero;
use ferberite_core::arithmetic::plus;
use ferberite_core::eval::{Attempt, Attributes, Failure, Outcome, Session, optional};
use ferberite_core::expr::array::{Array, Entry};
use ferberite_core::expr::{Expr, Symbol, sym};
use ferberite_core::numeric::{self, to_f64};
use ferberite_core::structure::array::{checked_size, full_dimensions, push_checked};
use ferberite_core::structure::elements::is_collection;
use ferberite_kernel::number::Precision;

use super::array::{Sparse, SparseArray, place_of, size};
use super::{banded, parts};

ferberite_core::symbols! {
    ArrayDepth, ArrayQ, ConjugateTranspose, Diagonal, Dimensions, Length, LinearSolve, MatrixQ, Normal, Total, Tr,
    Transpose, VectorQ,
}

/// The builtins that read a sparse argument as the list that it stands for.
const READ_AS_LISTS: &str = "Accumulate Adjugate AllTrue AnyTrue Append Apply ArrayDepth ArrayFlatten ArrayPad ArrayQ \
    ArrayReshape BinCounts CentralMoment CharacteristicPolynomial CholeskyDecomposition Chop Clip ConjugateTranspose \
    Correlation CosineDistance Count Covariance Cross Delete Det Diagonal DiagonalMatrix DiagonalMatrixQ Differences \
    Dimensions Dot Drop Eigensystem Eigenvalues Eigenvectors Equal EuclideanDistance Extract First Flatten Fold FoldList \
    Fourier HermiteDecomposition HermitianMatrixQ Inner Insert Inverse InverseFourier Join JordanDecomposition \
    KroneckerProduct LUDecomposition Last LatticeReduce LeastSquares LinearSolve ListConvolve ListCorrelate \
    LowerTriangularMatrixQ ManhattanDistance Map MapIndexed MapThread MatrixExp MatrixForm MatrixPower MatrixQ MatrixRank \
    Max Mean Median Min MinMax Minors Moment Most NegativeDefiniteMatrixQ NoneTrue Norm Normalize NullSpace Ordering \
    Orthogonalize Outer PadLeft PadRight Part Partition PositiveDefiniteMatrixQ Prepend PseudoInverse QRDecomposition \
    Quantile ReplacePart Rest Reverse RootMeanSquare RotateLeft RotateRight RowReduce SchurDecomposition Select \
    SingularValueDecomposition SingularValueList SmithDecomposition Sort SquareMatrixQ SquaredEuclideanDistance \
    StandardDeviation SymmetricMatrixQ TableForm Take Tally TensorContract TensorProduct Total Tr Transpose Unequal Union \
    UpperTriangularMatrixQ Variance VectorQ";

fn sparse(expr: &Expr) -> Option<&Sparse> {
    expr.as_opaque()
}

/// The value of a builtin's call that has a sparse array among its arguments.
pub fn operate(session: &mut Session, call: &Expr) -> Outcome {
    let Some(head) = call
        .head_symbol()
        .filter(|&head| head != SparseArray && call.args().iter().any(|arg| sparse(arg).is_some()))
    else {
        return Ok(None);
    };
    let threads = session.attributes(head).contains(Attributes::LISTABLE);
    let kept = match call.args() {
        _ if threads => entrywise(session, call),
        [only] if let Some(array) = sparse(only) => of_one(session, head, array),
        [first, indices @ ..] if let (sym::Part, Some(array)) = (head, sparse(first)) => {
            parts::part(array, indices)
        }
        [left, right, rest @ ..] if head == sym::Dot => dot(session, left, right).map(|product| {
            if rest.is_empty() {
                product
            } else {
                call.with_args([product].into_iter().chain(rest.iter().cloned()))
            }
        }),
        [matrix, right] if let (LinearSolve, Some(matrix)) = (head, sparse(matrix)) => {
            solve(matrix, right)
        }
        [first, _, ..] if head == sym::N && sparse(first).is_some() => entrywise(session, call),
        _ => Err(Failure::Unknown),
    };
    if let Some(result) = optional(kept)? {
        return Ok(Some(result));
    }
    let name = head.to_string();
    if !threads
        && !READ_AS_LISTS
            .split_whitespace()
            .any(|reader| reader == name)
    {
        return Ok(None);
    }
    optional(call.try_map_args(|arg| sparse(arg).map_or_else(|| Ok(arg.clone()), Sparse::dense)))
}

fn of_one(session: &mut Session, head: Symbol, array: &Sparse) -> Attempt {
    let rank = array.dimensions.len();
    Ok(match (head, &array.dimensions[..]) {
        (Normal, _) => array.dense()?,
        (Dimensions, _) => array.shape(),
        (Length, [length, ..]) => (*length).into(),
        (ArrayDepth, _) => rank.into(),
        (ArrayQ, _) => Expr::TRUE,
        (VectorQ, _) => (rank == 1).into(),
        (MatrixQ, _) => (rank == 2).into(),
        (sym::N, _) => entrywise(session, &Expr::call(head, [Expr::opaque(array.clone())]))?,
        (Transpose, [_, _, ..]) => transposed(array),
        (ConjugateTranspose, [_, _, ..]) => Expr::call(sym::Conjugate, [transposed(array)]),
        (Diagonal | Tr, &[rows, columns]) => {
            let count = checked_size(&[rows.min(columns)])?;
            let diagonal = (0..count).map(|index| array.at(index * columns + index).clone());
            Expr::call(if head == Tr { sym::Plus } else { sym::List }, diagonal)
        }
        (Total, [length, inner @ ..]) if array.background.is_zero() => {
            let stride = size(&array.dimensions).ok_or(Failure::Unknown)? / length;
            let terms = array
                .entries
                .iter()
                .map(|(place, value)| (place % stride, value.clone()));
            let sums = summed(inner.to_vec(), terms);
            if inner.is_empty() {
                sums.at(0).clone()
            } else {
                sums.dense()?
            }
        }
        _ => return Err(Failure::Unknown),
    })
}

fn transposed(array: &Sparse) -> Expr {
    let mut dimensions = array.dimensions.clone();
    dimensions.swap(0, 1);
    let moved = |(place, value): &(usize, Expr)| {
        let mut index = array.index(*place);
        index.swap(0, 1);
        (place_of(index, &dimensions), value.clone())
    };
    let entries = array.entries.iter().map(moved).collect();
    Expr::opaque(Sparse::new(dimensions, array.background.clone(), entries))
}

/// The array in which terms at one place are added.
fn summed(dimensions: Vec<usize>, terms: impl IntoIterator<Item = (usize, Expr)>) -> Sparse {
    let mut groups = BTreeMap::<usize, Vec<Expr>>::new();
    terms
        .into_iter()
        .for_each(|(place, term)| groups.entry(place).or_default().push(term));
    let entries = groups
        .into_iter()
        .map(|(place, terms)| (place, plus(terms)))
        .collect();
    Sparse::new(dimensions, Expr::ZERO, entries)
}

/// A function of sparse arrays of one shape and of scalars.
fn entrywise(session: &mut Session, call: &Expr) -> Attempt {
    let arrays: Vec<&Sparse> = call.args().iter().filter_map(sparse).collect();
    let dimensions = arrays[0].dimensions.clone();
    if call.args().iter().any(is_collection)
        || arrays.iter().any(|array| array.dimensions != dimensions)
    {
        return Err(Failure::Unknown);
    }
    let mut places: Vec<usize> = arrays
        .iter()
        .flat_map(|array| &array.entries)
        .map(|&(place, _)| place)
        .collect();
    places.sort_unstable();
    places.dedup();
    let mut value = |place: Option<usize>| {
        let entry = |arg: &Expr| {
            sparse(arg)
                .map_or(arg, |array| {
                    place.map_or(&array.background, |place| array.at(place))
                })
                .clone()
        };
        let value = session.evaluate(&call.map_args(entry))?;
        (!value.has_head(sym::List))
            .then_some(value)
            .ok_or(Failure::Unknown)
    };
    let background = if Some(places.len()) == size(&dimensions) {
        Expr::ZERO
    } else {
        value(None)?
    };
    let entries = places
        .into_iter()
        .map(|place| Ok((place, value(Some(place))?)));
    Ok(Expr::opaque(Sparse::new(
        dimensions,
        background,
        entries.collect::<Attempt<_>>()?,
    )))
}

/// The product is sparse if both factors are.
fn dot(session: &mut Session, left: &Expr, right: &Expr) -> Attempt {
    let is_zero = |array: &&Sparse| is_any_zero(&array.background);
    if let (Some(matrix), Some(vector)) = (sparse(left).filter(is_zero), Array::of(right))
        && let Some(product) = times_reals(matrix, &vector)?
    {
        return Ok(product);
    }
    let read = |factor: &Expr| match sparse(factor) {
        Some(array) => Some(array).filter(is_zero).cloned().ok_or(Failure::Unknown),
        None => Sparse::of_list(factor, Expr::ZERO),
    };
    let (first, second) = (read(left)?, read(right)?);
    let (Some((&length, outer)), [same, inner @ ..]) =
        (first.dimensions.split_last(), &second.dimensions[..])
    else {
        return Err(Failure::Unknown);
    };
    let dimensions = [outer, inner].concat();
    if length != *same || !dimensions.is_empty() && size(&dimensions).is_none() {
        return Err(Failure::Unknown);
    }
    let stride: usize = inner.iter().product();
    let mut terms = Vec::new();
    for (place, factor) in &first.entries {
        session.tick()?;
        let (row, middle) = (place / length, place % length);
        for (other, value) in second.within(middle * stride..(middle + 1) * stride) {
            push_checked(&mut terms, (row * stride + other % stride, factor * value))?;
        }
    }
    let product = summed(dimensions, terms);
    match sparse(left).and(sparse(right)) {
        _ if product.dimensions.is_empty() => Ok(product.at(0).clone()),
        Some(_) => Ok(Expr::opaque(product)),
        None => product.dense(),
    }
}

/// The rows, columns and values of a matrix of machine reals and small integers.
fn machine_entries(matrix: &Sparse) -> Option<impl Iterator<Item = (usize, usize, f64)>> {
    let read = |value: &Expr| f64::read(value).or(value.as_i64().map(|whole| whole as f64));
    let &[_, columns] = &matrix.dimensions[..] else {
        return None;
    };
    let triple = move |(place, value): &(usize, Expr)| {
        Some((place / columns, place % columns, read(value)?))
    };
    matrix
        .entries
        .iter()
        .all(|(_, value)| read(value).is_some())
        .then(|| matrix.entries.iter().filter_map(triple))
}

fn times_reals(matrix: &Sparse, vector: &Array) -> Attempt<Option<Expr>> {
    let (Some(entries), Some(reals)) = (
        machine_entries(matrix),
        vector
            .slice::<f64>()
            .filter(|_| vector.dimensions() == &matrix.dimensions[1..]),
    ) else {
        return Ok(None);
    };
    let mut sums = vec![0.0; checked_size(&matrix.dimensions[..1])?];
    entries.for_each(|(row, column, value)| sums[row] += value * reals[column]);
    Ok(f64::settle(&mut sums).then(|| Expr::vector(sums)))
}

fn solve(matrix: &Sparse, right: &Expr) -> Attempt {
    let size = right.length();
    let is_machine = |value: &Expr| numeric::precision(value) == Precision::Machine;
    let applies = matrix.dimensions == [size, size]
        && full_dimensions(right) == Some(vec![size])
        && to_f64(&matrix.background) == Some(0.0)
        && (is_machine(right) || matrix.entries.iter().any(|(_, value)| is_machine(value)));
    let entries: Vec<_> = machine_entries(matrix)
        .filter(|_| applies)
        .ok_or(Failure::Unknown)?
        .collect();
    let right: Option<Vec<f64>> = right.args().iter().map(to_f64).collect();
    banded::solve(&entries, right.ok_or(Failure::Unknown)?)?
        .map(Expr::vector)
        .ok_or(Failure::Unknown)
}
