//! Constants for the heads that this crate or several crates mention, so that code can match on `sym::Plus`.

/// Declares a constant for each name of the language. A name that is not in the table does not compile.
#[macro_export]
macro_rules! symbols {
    ($($name:ident $(= $text:literal)?),* $(,)?) => {
        $(
            #[allow(non_upper_case_globals)]
            pub const $name: $crate::expr::Symbol =
                $crate::expr::Symbol::named($crate::symbols!(@text $name $($text)?));
        )*
    };
    (@text $name:ident) => { stringify!($name) };
    (@text $name:ident $text:literal) => { $text };
}

symbols! {
    Abs, AddTo, AiryAi, AiryBi, All, Alternatives, And, Apply, ApplyTo, ArcCos, ArcCosh, ArcCot,
    ArcCoth, ArcCsc, ArcCsch, ArcSec, ArcSech, ArcSin, ArcSinh, ArcTan, ArcTanh, Arg, Association,
    Assumptions, AtomQ, Automatic, BellB, BernoulliB, BesselI, BesselJ, BesselK, BesselY, Beta,
    Binomial, Blank, BlankNullSequence, BlankSequence, Block, Break, C, Catalan, CatalanNumber,
    Ceiling, CenterDot, ChebyshevT, ChebyshevU, CircleDot, CirclePlus, CircleTimes, CoefficientList,
    Complex, Complexes, Composition, CompoundExpression, Condition, ConditionalExpression,
    Conjugate, Constant, Continue, Cos, CosIntegral, Cosh, Cot, Coth, Cross, Csc, Csch, D,
    Decrement, Default, Defer, Degree, Denominator, Derivative, DirectedInfinity, Divide, DivideBy,
    DivisorSigma, DollarAborted = "$Aborted", DollarContext = "$Context",
    DollarContextPath = "$ContextPath", DollarIterationLimit = "$IterationLimit",
    DollarRecursionLimit = "$RecursionLimit", Dot, E, Element, EllipticE, EllipticK, Equal,
    Equivalent, Erf, Erfc, Erfi, EulerE, EulerGamma, EulerPhi, Evaluate, EvenQ, Except, Exp,
    ExpIntegralEi, Expand, Factorial, Factorial2, Fail, False, Fibonacci, Flat, Floor, FreeQ,
    Format, FullForm, Function, GCD, Gamma, GaussianIntegers, GegenbauerC, General, Get, Glaisher,
    GoldenAngle, GoldenRatio, Greater, GreaterEqual, HarmonicNumber, Heads, HermiteH, Hold, HoldAll,
    HoldAllComplete, HoldComplete, HoldFirst, HoldForm, HoldPattern, HoldRest, HurwitzZeta,
    Hypergeometric0F1, Hypergeometric1F1, Hypergeometric2F1, HypergeometricPFQ, I, Identity, If, Im,
    Implies, Increment, Indeterminate, Inequality, Infinity, Information, InputForm, Integer,
    IntegerPart, IntegerQ, Integers, Integrate, Intersection, JacobiP, Key, KeyValuePattern,
    Khinchin, KroneckerDelta, LCM, LaguerreL, LegendreP, Interval, Less, LessEqual, Limit, List, Listable,
    Locked, Log, LogGamma, LogIntegral, Longest, LucasL, MachinePrecision, Map, MapAll, MapApply,
    Max, MessageName, Min, Mod, Module, MoebiusMu, N,  NHoldAll, NHoldFirst, NHoldRest, NonCommutativeMultiply, None, Not, NotElement,
    Nothing, Null, NumberQ, NumericFunction, NumericQ, O, OddQ, OneIdentity, OptionValue, Optional,
    OptionsPattern, Or, Orderless, Out, OutputForm, Overflow, Part, PartitionsP, Pattern,
    PatternSequence, PatternTest, Pi, Piecewise, Plus, PlusMinus, Pochhammer, PolyGamma, PolyLog,
    PolynomialQ, Power, PreDecrement, PreIncrement, Precision, Prime, PrimePi, PrimeQ, Product,
    ProductLog, Protected, Put, PutAppend, QPochhammer, Rational, Rationals, Re, ReadProtected,
    Real, Reals, Repeated, RepeatedNull, ReplaceAll, ReplaceRepeated, Return, RightComposition,
    Root, RootReduce, Round, Row, Rule, RuleDelayed, SameQ, SameTest, Sec, Sech, Sequence,
    SequenceHold, SeriesData, Set, SetDelayed, Shortest, Sign, Sin, SinIntegral, Sinc, Sinh, Slot,
    SlotSequence, SmallCircle, Solve, Span, Sqrt, StandardForm, Star, StieltjesGamma, StirlingS1,
    StirlingS2, String, StringExpression, StringForm, StringJoin, StringQ, Subscript, Subtract,
    SubtractFrom, Sum, Switch, Symbol, TagSet, TagSetDelayed, TagUnset, Tan, Tanh, TeXForm,
    Temporary, Thread, Throw, Times, TimesBy, Together, True, TwoWayRule, Unequal, Unevaluated,
    Union, UnitStep, UnsameQ, Unset, UpSet, UpSetDelayed, UpTo, Variables, Verbatim, Wedge, Which,
    With, Xor, Zeta,
}
