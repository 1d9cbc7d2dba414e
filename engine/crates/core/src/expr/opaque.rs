//! Atoms that hold a Rust value, such as a graph. Patterns and parts do not reach inside.

use std::any::Any;
use std::sync::{Arc, OnceLock};

use super::{Expr, Repr, Symbol};

pub trait Opaque: Any + Send + Sync {
    fn head(&self) -> Symbol;

    /// The arguments with which the head evaluates to this value again. They say how it compares and is stored.
    fn arguments(&self) -> Vec<Expr>;

    /// Shorter arguments, for the forms that are only read.
    fn outline(&self) -> Vec<Expr> {
        self.arguments()
    }
}

pub struct OpaqueAtom {
    pub(super) head: Expr,
    data: Box<dyn Opaque>,
    written: OnceLock<Expr>,
}

impl OpaqueAtom {
    /// The call that evaluates to this atom.
    pub fn written(&self) -> &Expr {
        self.written
            .get_or_init(|| Expr::call(&self.head, self.data.arguments()))
    }

    pub fn outline(&self) -> Expr {
        Expr::call(&self.head, self.data.outline())
    }
}

impl Expr {
    pub fn opaque(data: impl Opaque) -> Self {
        Self(Repr::Opaque(Arc::new(OpaqueAtom {
            head: data.head().into(),
            data: Box::new(data),
            written: OnceLock::new(),
        })))
    }

    pub fn as_opaque<T: Opaque>(&self) -> Option<&T> {
        match &self.0 {
            Repr::Opaque(atom) => (&*atom.data as &dyn Any).downcast_ref(),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::expr::sym;
    use crate::syntax::{Form, format};

    struct Counter(i64);

    impl Opaque for Counter {
        fn head(&self) -> Symbol {
            Symbol::intern("counter")
        }

        fn arguments(&self) -> Vec<Expr> {
            vec![self.0.into(), sym::Pi.into()]
        }

        fn outline(&self) -> Vec<Expr> {
            Vec::new()
        }
    }

    #[test]
    fn an_opaque_atom_compares_and_prints_by_its_arguments_but_hides_them() {
        let [one, again, two] = [1, 1, 2].map(|count| Expr::opaque(Counter(count)));
        assert!(one == again && one.fingerprint() == again.fingerprint());
        assert!(one.cmp(&two).is_lt() && two.cmp(&one).is_gt());
        assert_ne!(one, two);
        assert!(one.is_atom() && !one.contains_symbol(sym::Pi));
        assert_eq!(one.as_opaque::<Counter>().map(|it| it.0), Some(1));
        assert_eq!(format(&two, Form::Input), "counter[2, Pi]");
        assert_eq!(format(&two, Form::Display), "counter[]");
    }
}
