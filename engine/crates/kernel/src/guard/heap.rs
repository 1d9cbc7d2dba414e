//! The allocations of the C libraries, which are the only places where their calls can be seen and cut short.
//!
//! On a session's thread an allocation is charged as work. On a worker, the blocks of a [`cancellable`] call are
//! listed. Once the call is abandoned or an allocation fails, the allocator jumps out of it, the thread ends
//! without using the libraries' caches again, and the listed blocks are freed.

use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::ptr::{null, null_mut};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use gmp_mpfr_sys::gmp;
use rustc_hash::FxHashSet;

use super::{Halt, stop};

type Block = *mut c_void;

const BYTES_PER_UNIT: usize = 64;

unsafe extern "C" {
    fn ferberite_call_with_landing(call: unsafe extern "C" fn(Block), data: Block) -> c_int;
    fn ferberite_jump() -> !;
}

/// How a library frees what it keeps for the running thread.
#[derive(Clone, Copy)]
pub(crate) struct Caches {
    pub free_all: fn(),
    /// The part that dropping a number uses. It may be called after a jump.
    pub free_integers: fn(),
}

static CACHES: OnceLock<Caches> = OnceLock::new();

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Outside,
    Inside,
    Cut(Halt),
}

struct Ledger<'a> {
    abandoned: &'a AtomicBool,
    phase: Cell<Phase>,
    /// The live blocks that the present call has allocated.
    blocks: Cell<FxHashSet<Block>>,
    /// The live tables and buffers of transforms, which no result points to.
    aligned: Cell<FxHashSet<Block>>,
}

thread_local! {
    static LEDGER: Cell<*const Ledger<'static>> = const { Cell::new(null()) };
}

#[inline]
fn ledger<'a>() -> Option<&'a Ledger<'a>> {
    // SAFETY: the pointer is set only while `as_worker`, further up this thread's stack, holds the ledger.
    unsafe { LEDGER.get().as_ref() }
}

fn change(set: &Cell<FxHashSet<Block>>, change: impl FnOnce(&mut FxHashSet<Block>) -> bool) {
    let mut blocks = set.take();
    change(&mut blocks);
    set.set(blocks);
}

/// Routes the allocations of GMP and MPFR through this module. Like their own, ours use `malloc`.
pub(crate) fn install(caches: Caches, others: impl FnOnce()) {
    CACHES.get_or_init(|| {
        // SAFETY: the old and the new functions can free each other's blocks.
        unsafe {
            gmp::set_memory_functions(Some(gmp_allocate), Some(gmp_reallocate), Some(gmp_free))
        };
        others();
        caches
    });
}

pub(super) fn is_worker() -> bool {
    ledger().is_some()
}

/// Runs the whole life of a worker, and frees what the libraries keep for its thread.
pub(super) fn as_worker(abandoned: &AtomicBool, jobs: impl FnOnce()) {
    let ledger = Ledger {
        abandoned,
        phase: Cell::new(Phase::Outside),
        blocks: Cell::default(),
        aligned: Cell::default(),
    };
    LEDGER.set((&raw const ledger).cast());
    let outcome = catch_unwind(AssertUnwindSafe(jobs));
    match (ledger.phase.get(), CACHES.get()) {
        (Phase::Cut(_), Some(caches)) => {
            (caches.free_integers)();
            let blocks = ledger.blocks.take().into_iter();
            // SAFETY: the frames that pointed to these blocks are gone, and the caches are not used again.
            blocks
                .chain(ledger.aligned.take())
                .for_each(|block| unsafe { libc::free(block) });
            return_free_pages();
        }
        (_, Some(caches)) => (caches.free_all)(),
        (_, None) => {}
    }
    LEDGER.set(null());
    outcome.unwrap_or_else(|panic| resume_unwind(panic));
}

/// Lets the system have the pages that `malloc` holds unused, so that they stop counting as resident.
pub fn return_free_pages() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: the function has no conditions.
    unsafe {
        libc::malloc_trim(0)
    };
}

/// Runs `work`. On a worker it may be cut short at an allocation: its frames are then dropped without running
/// their destructors, and its callers are unwound.
///
/// # Safety
///
/// `work` holds no lock and uses no other thread. It changes no number that it did not make, and stores none
/// but in its result.
#[inline]
pub(crate) unsafe fn cancellable<T>(work: impl FnOnce() -> T) -> T {
    match ledger() {
        Some(ledger) if ledger.phase.get() == Phase::Outside && cfg!(panic = "unwind") => {
            let (mut work, mut outcome) = (Some(work), None);
            ledger.enter(&mut || {
                outcome = work.take().map(|work| catch_unwind(AssertUnwindSafe(work)));
            });
            outcome
                .expect("a call that was not cut short has an outcome")
                .unwrap_or_else(|panic| resume_unwind(panic))
        }
        _ => work(),
    }
}

impl Ledger<'_> {
    fn enter(&self, mut call: &mut dyn FnMut()) {
        unsafe extern "C" fn run(call: Block) {
            // SAFETY: this is the pointer that `enter` passes below.
            unsafe { (*call.cast::<&mut dyn FnMut()>())() }
        }
        self.phase.set(Phase::Inside);
        // SAFETY: the phase keeps calls from nesting, and `call` catches its own panics.
        unsafe { ferberite_call_with_landing(run, (&raw mut call).cast()) };
        if let Phase::Cut(halt) = self.phase.get() {
            CACHES.get().inspect(|caches| (caches.free_integers)());
            stop::insist(Err(halt))
        }
        self.phase.set(Phase::Outside);
        self.blocks.take();
    }

    fn cut(&self, halt: Halt) {
        if self.phase.get() == Phase::Inside {
            self.phase.set(Phase::Cut(halt));
            // SAFETY: `enter` is on this thread's stack, and its caller has allowed the jump.
            unsafe { ferberite_jump() }
        }
    }

    fn obtain(&self, old: Block, request: impl FnOnce() -> Block) -> Block {
        if self.abandoned.load(Ordering::Relaxed) {
            self.cut(Halt::Interrupted);
        }
        let new = request();
        if new.is_null() {
            self.cut(Halt::Memory);
        } else if self.phase.get() != Phase::Outside {
            change(&self.blocks, |blocks| {
                if !old.is_null() {
                    blocks.remove(&old);
                }
                blocks.insert(new)
            });
        }
        new
    }
}

#[inline]
fn obtain(old: Block, size: usize, request: impl FnOnce() -> Block) -> Block {
    match ledger() {
        Some(ledger) => ledger.obtain(old, request),
        None => {
            stop::count(size / BYTES_PER_UNIT);
            request()
        }
    }
}

pub(crate) extern "C" fn allocate(size: usize) -> Block {
    // SAFETY: any size may be asked for.
    obtain(null_mut(), size, || unsafe { libc::malloc(size) })
}

pub(crate) extern "C" fn allocate_zeros(count: usize, size: usize) -> Block {
    // SAFETY: any size may be asked for.
    let request = || unsafe { libc::calloc(count, size) };
    obtain(null_mut(), count.saturating_mul(size), request)
}

/// # Safety
///
/// The block is live, and comes from `malloc`.
pub(crate) unsafe extern "C" fn reallocate(block: Block, size: usize) -> Block {
    // SAFETY: by the caller's promise.
    obtain(block, size, || unsafe { libc::realloc(block, size) })
}

/// # Safety
///
/// The block is null, or it is live and comes from `malloc`.
pub(crate) unsafe extern "C" fn free(block: Block) {
    if let Some(ledger) = ledger().filter(|ledger| ledger.phase.get() != Phase::Outside) {
        change(&ledger.blocks, |blocks| blocks.remove(&block));
    }
    // SAFETY: by the caller's promise.
    unsafe { libc::free(block) }
}

pub(crate) extern "C" fn allocate_aligned(alignment: usize, size: usize) -> Block {
    let mut block = null_mut();
    // SAFETY: the call writes a pointer or nothing.
    unsafe { libc::posix_memalign(&mut block, alignment.max(size_of::<Block>()), size) };
    match ledger() {
        Some(ledger) if block.is_null() => ledger.cut(Halt::Memory),
        Some(ledger) => change(&ledger.aligned, |blocks| blocks.insert(block)),
        None => {}
    }
    block
}

/// # Safety
///
/// As for [`free`].
pub(crate) unsafe extern "C" fn free_aligned(block: Block) {
    if let Some(ledger) = ledger() {
        change(&ledger.aligned, |blocks| blocks.remove(&block));
    }
    // SAFETY: by the caller's promise.
    unsafe { libc::free(block) }
}

/// GMP does not look for a null pointer.
fn or_abort(block: Block, size: usize) -> Block {
    if block.is_null() {
        let layout = std::alloc::Layout::array::<u8>(size);
        std::alloc::handle_alloc_error(layout.unwrap_or(std::alloc::Layout::new::<u8>()));
    }
    block
}

extern "C" fn gmp_allocate(size: usize) -> Block {
    or_abort(allocate(size), size)
}

unsafe extern "C" fn gmp_reallocate(block: Block, _: usize, size: usize) -> Block {
    // SAFETY: GMP passes a live block of its own.
    or_abort(unsafe { reallocate(block, size) }, size)
}

unsafe extern "C" fn gmp_free(block: Block, _: usize) {
    // SAFETY: GMP passes a live block of its own.
    unsafe { free(block) }
}
