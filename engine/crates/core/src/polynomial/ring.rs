//! A list of generators, and the way from polynomials in them back to expressions.

use ferberite_kernel::flint::mpoly::Polynomial;
use ferberite_kernel::guard::Halt;
use rustc_hash::FxHashMap;

use super::PackedSum;
use super::factor::{Form, form, is_plain};
use super::terms::{Terms, evaluate};
use crate::arithmetic::plus;
use crate::expr::{Expr, sym};

/// Up to this many generators, a search is faster than hashing.
const SEARCHED_GENERATORS: usize = 8;

/// A shorter sum is a tree at once, since most uses would unpack it anyway.
const MIN_PACKED_TERMS: usize = 256;

/// The generators that a polynomial's variables stand for. They are taken to be independent:
/// `x` and `1/x`, or `I` and `Sqrt[2]`, meet their relations only on the way back.
#[derive(Clone, Default)]
pub struct Ring {
    generators: Vec<Expr>,
    /// Empty while there are few generators.
    indices: FxHashMap<Expr, usize>,
}

impl Ring {
    /// The ring with these generators in this order, without repeats.
    pub fn new(generators: impl IntoIterator<Item = Expr>) -> Ring {
        let mut ring = Ring::default();
        generators
            .into_iter()
            .for_each(|generator| ring.insert(&generator));
        ring
    }

    /// The smallest ring that holds the expressions. Its generators descend in canonical order, so
    /// that a polynomial's leading term is the last term of its sum.
    pub fn of<'a>(exprs: impl IntoIterator<Item = &'a Expr>) -> Ring {
        Ring::with_leading(&[], exprs)
    }

    /// As [`Ring::of`], but `leading` come first, whether they occur or not.
    pub fn with_leading<'a>(leading: &[Expr], exprs: impl IntoIterator<Item = &'a Expr>) -> Ring {
        let mut ring = Ring::new(leading.iter().cloned());
        let fixed = ring.generators.len();
        exprs.into_iter().for_each(|expr| ring.discover(expr));
        ring.generators[fixed..].sort_unstable_by(|left, right| right.cmp(left));
        ring.renumber();
        ring
    }

    fn discover(&mut self, expr: &Expr) {
        match form(expr) {
            Form::Rational => {}
            Form::Complex(..) => self.insert(&Expr::imaginary_unit()),
            Form::Packed(sum) => sum
                .generators()
                .iter()
                .for_each(|generator| self.insert(generator)),
            Form::Sum(parts) | Form::Product(parts) => {
                expr.descend(|| parts.iter().for_each(|part| self.discover(part)))
            }
            Form::Power(base, _) => expr.descend(|| self.discover(base)),
            Form::Generator(generator, _) => self.insert(&generator),
        }
    }

    fn insert(&mut self, generator: &Expr) {
        if self.index_of(generator).is_some() {
            return;
        }
        self.generators.push(generator.clone());
        if self.indices.is_empty() {
            self.renumber();
        } else {
            self.indices
                .insert(generator.clone(), self.generators.len() - 1);
        }
    }

    fn renumber(&mut self) {
        if self.generators.len() > SEARCHED_GENERATORS {
            self.indices
                .extend(self.generators.iter().cloned().zip(0..));
        }
    }

    pub fn generators(&self) -> &[Expr] {
        &self.generators
    }

    pub fn index_of(&self, generator: &Expr) -> Option<usize> {
        if self.indices.is_empty() {
            self.generators.iter().position(|known| known == generator)
        } else {
            self.indices.get(generator).copied()
        }
    }

    /// Whether the generators cannot combine, so that distinct monomials are distinct terms.
    pub fn is_plain(&self) -> bool {
        self.generators.iter().all(is_plain)
    }

    /// The polynomial as a canonical sum. Where generators combine, a term may hold a sum again,
    /// as `y Sqrt[1 + x]^2` does.
    pub fn expr(&self, polynomial: &Polynomial) -> Expr {
        if polynomial.len() >= MIN_PACKED_TERMS && self.is_plain() {
            return self.pack(polynomial.clone());
        }
        let (maker, terms) = (Terms::new(polynomial), (0..polynomial.len()).rev());
        if !self.is_plain() {
            return plus(terms.map(|term| maker.combined(&self.generators, polynomial, term)));
        }
        if !self.descends() {
            let sorted = Ring::of(&self.generators);
            return sorted.expr(&sorted.adopt(&self.generators, polynomial));
        }
        match polynomial.len() {
            0 => Expr::ZERO,
            1 => maker.plain(&self.generators, polynomial, 0),
            _ => Expr::call(
                sym::Plus,
                terms.map(|term| maker.plain(&self.generators, polynomial, term)),
            ),
        }
    }

    /// As [`Ring::expr`], without copying a long polynomial.
    pub fn express(&self, polynomial: Polynomial) -> Expr {
        if polynomial.len() >= MIN_PACKED_TERMS && self.is_plain() {
            self.pack(polynomial)
        } else {
            self.expr(&polynomial)
        }
    }

    /// The expression multiplied out. Unlike [`Ring::expr`], building a long tree can be stopped.
    pub fn multiply_out(&self, expr: &Expr) -> Result<Expr, Halt> {
        let polynomial = self.polynomial(expr)?;
        if self.is_plain() {
            Ok(self.express(polynomial))
        } else {
            evaluate(&polynomial, &self.generators)
        }
    }

    fn descends(&self) -> bool {
        self.generators.is_sorted_by(|left, right| left > right)
    }

    fn pack(&self, polynomial: Polynomial) -> Expr {
        let occurs = polynomial.occurring_variables();
        if self.descends() && !occurs.contains(&false) {
            return Expr::packed(PackedSum::new(self.clone(), polynomial));
        }
        let ring = Ring::of(
            self.generators
                .iter()
                .zip(occurs)
                .filter_map(|(generator, occurs)| occurs.then_some(generator)),
        );
        let polynomial = ring.adopt(&self.generators, &polynomial);
        Expr::packed(PackedSum::new(ring, polynomial))
    }

    /// A polynomial in other generators, as one in this ring. Those that this ring lacks become zero.
    pub fn adopt(&self, generators: &[Expr], polynomial: &Polynomial) -> Polynomial {
        let targets: Vec<_> = generators
            .iter()
            .map(|generator| self.index_of(generator))
            .collect();
        polynomial.renamed(self.generators.len(), &targets)
    }
}
