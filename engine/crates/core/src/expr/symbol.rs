//! Interned symbols.
//!
//! The language's names and `Global` symbols go by their short names, all others by their full names. A name such as
//! `x$12` is the interned `x` with a serial number, so the locals of `Module` take no room in the interner.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{LazyLock, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::names;
use super::order::compare_text;
use super::sym;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol {
    bits: u64,
}

const ID_BITS: u32 = 28;
/// The serial number that stands for a bare `$`.
const RENAMED: u64 = u64::MAX >> ID_BITS;

struct UserName {
    printed: &'static str,
    context: &'static str,
    /// What the name means without its context, if that is another symbol.
    bare: Option<Symbol>,
}

static HAS_RECORD: [AtomicBool; names::COUNT] = [const { AtomicBool::new(false) }; names::COUNT];
static USER_NAMES: boxcar::Vec<UserName> = boxcar::Vec::new();
static BY_NAME: LazyLock<Mutex<FxHashMap<&'static str, Symbol>>> = LazyLock::new(Mutex::default);

impl Symbol {
    pub const GLOBAL: &'static str = "Global`";
    pub const SYSTEM: &'static str = "System`";
    /// Every `System` symbol has an id below this.
    pub const SYSTEM_IDS: usize = names::COUNT;
    /// The buckets of [`Symbol::bucket`] that hold the locals of `Module`.
    pub const TEMPORARY_BUCKETS: std::ops::Range<usize> = 48..64;

    /// The `System` symbol of this name. It is meant for constants, where another name does not compile.
    pub const fn named(name: &str) -> Self {
        Self::system(name).expect("the name is not in names.txt")
    }

    pub const fn system(name: &str) -> Option<Self> {
        match names::find(name) {
            Some(id) => Some(Self { bits: id as u64 }),
            None => None,
        }
    }

    pub fn system_symbols() -> impl Iterator<Item = Symbol> {
        (0..Self::SYSTEM_IDS as u64).map(|bits| Self { bits })
    }

    pub fn intern(name: &str) -> Self {
        if let Some((stem, digits)) = name.rsplit_once('$')
            && !stem.is_empty()
            && digits.starts_with(|first: char| ('1'..='9').contains(&first))
            && let Ok(serial @ ..RENAMED) = digits.parse::<u64>()
        {
            return Self::intern_whole(stem).with_serial(serial);
        }
        match name.strip_suffix('$') {
            Some(stem) if !stem.is_empty() => Self::intern_whole(stem).renamed(),
            _ => Self::intern_whole(name),
        }
    }

    fn intern_whole(name: &str) -> Self {
        let lock = || BY_NAME.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&symbol) = lock().get(name) {
            return symbol;
        }
        let name: &'static str = String::leak(name.to_owned());
        let (context, short) = name.split_at(name.rfind('`').map_or(0, |end| end + 1));
        let bare = (!context.is_empty()).then(|| Self::intern_whole(short));
        // A program's own `Area` is printed as it was before the language had the name.
        let is_taken = context == Self::GLOBAL
            && bare.is_some_and(|bare| bare.is_system() && !bare.is_reserved());
        let entry = UserName {
            printed: if is_taken { short } else { name },
            context: if bare.is_some() {
                context
            } else {
                Self::GLOBAL
            },
            bare,
        };
        *lock().entry(name).or_insert_with(|| {
            Self::system(name).unwrap_or_else(|| Self {
                bits: (Self::SYSTEM_IDS + USER_NAMES.push(entry)) as u64,
            })
        })
    }

    /// The symbol of this name in a context.
    pub fn in_context(context: &str, name: &str) -> Self {
        Some(Self::intern(name))
            .filter(|bare| bare.context() == context)
            .unwrap_or_else(|| Self::intern(&format!("{context}{name}")))
    }

    fn user_name(self) -> Option<&'static UserName> {
        Some(&USER_NAMES[self.id().checked_sub(Self::SYSTEM_IDS)?])
    }

    pub fn context(self) -> &'static str {
        match self.user_name() {
            Some(name) => name.context,
            None if self.is_system() => Self::SYSTEM,
            None => Self::GLOBAL,
        }
    }

    /// What the symbol's name without its context means in a new session.
    pub fn bare(self) -> Self {
        let bare = self.user_name().and_then(|name| name.bare);
        bare.map_or(self, |bare| bare.with_serial(self.serial()))
    }

    /// The name without its context.
    pub fn short_name(self) -> Cow<'static, str> {
        self.bare().name()
    }

    /// The symbol `name$serial`.
    pub fn with_serial(self, serial: u64) -> Self {
        Self {
            bits: self.id() as u64 | serial << ID_BITS,
        }
    }

    /// The symbol `name$`, which a bound variable becomes to avoid capture.
    pub fn renamed(self) -> Self {
        self.with_serial(RENAMED)
    }

    pub(crate) fn with_id(id: usize) -> Self {
        Self { bits: id as u64 }
    }

    /// A small dense number, shared by a symbol and its temporaries.
    #[inline]
    pub fn id(self) -> usize {
        (self.bits & ((1 << ID_BITS) - 1)) as usize
    }

    #[inline]
    pub(crate) fn serial(self) -> u64 {
        self.bits >> ID_BITS
    }

    #[inline]
    pub fn is_temporary(self) -> bool {
        self.serial() != 0
    }

    /// Whether this is a name of the language. Most of them are no builtins: see [`Symbol::is_builtin`].
    #[inline]
    pub fn is_system(self) -> bool {
        self.bits < Self::SYSTEM_IDS as u64
    }

    /// Whether the engine gives the symbol a meaning. Any other is an unknown, like a user's symbol.
    pub fn is_builtin(self) -> bool {
        self.is_system() && (HAS_RECORD[self.id()].load(Relaxed) || self.is_reserved())
    }

    /// Whether it was a builtin in the first release, so that no program can have taken the name for itself.
    #[inline]
    pub fn is_reserved(self) -> bool {
        self.is_system() && names::mark(self.id()) == Some(b'r')
    }

    /// Whether a call of it stays as it is in the language too, as that of a colour or an option name does.
    pub fn is_inert(self) -> bool {
        self.is_system() && matches!(names::mark(self.id()), Some(b'i' | b'o'))
    }

    /// Whether programs are meant to give it rules, as for `CirclePlus` and `MakeBoxes`.
    pub fn is_open(self) -> bool {
        self.is_system() && names::mark(self.id()) == Some(b'o')
    }

    pub(crate) fn note_record(self) {
        HAS_RECORD[self.id()].store(true, Relaxed);
    }

    /// Which of 64 classes the symbol is in, for the summaries of what an expression mentions.
    #[inline]
    pub fn bucket(self) -> usize {
        let temporaries = Self::TEMPORARY_BUCKETS;
        if self.is_system() {
            // Slots have a bucket of their own, so that applying a function skips the data in its body.
            usize::from(matches!(self, sym::Slot | sym::SlotSequence))
        } else if self.is_temporary() {
            temporaries.start + self.serial() as usize % temporaries.len()
        } else {
            2 + self.id() % (temporaries.start - 2)
        }
    }

    #[inline]
    pub fn mask(self) -> u64 {
        1 << self.bucket()
    }

    fn stem(self) -> &'static str {
        self.user_name()
            .map_or_else(|| names::name(self.id()), |name| name.printed)
    }

    pub fn name(self) -> Cow<'static, str> {
        match self.serial() {
            0 => Cow::Borrowed(self.stem()),
            RENAMED => Cow::Owned(format!("{}$", self.stem())),
            serial => Cow::Owned(format!("{}${serial}", self.stem())),
        }
    }
}

impl Ord for Symbol {
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other {
            Ordering::Equal
        } else {
            compare_text(&self.short_name(), &other.short_name())
                .then_with(|| compare_text(self.context(), other.context()))
                .then(self.bits.cmp(&other.bits))
        }
    }
}

impl PartialOrd for Symbol {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.name())
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
