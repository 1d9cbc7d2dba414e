//! mimalloc as Rust's global allocator.

use std::alloc::{GlobalAlloc, Layout};

unsafe extern "C" {
    safe fn mi_malloc_aligned(size: usize, alignment: usize) -> *mut u8;
    safe fn mi_zalloc_aligned(size: usize, alignment: usize) -> *mut u8;
    fn mi_realloc_aligned(block: *mut u8, size: usize, alignment: usize) -> *mut u8;
    fn mi_free(block: *mut u8);
}

pub struct MiMalloc;

// SAFETY: mimalloc returns null or a block of the size and alignment asked for, on any thread.
unsafe impl GlobalAlloc for MiMalloc {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        mi_malloc_aligned(layout.size(), layout.align())
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        mi_zalloc_aligned(layout.size(), layout.align())
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller gives a live block of this allocator.
        unsafe { mi_realloc_aligned(block, size, layout.align()) }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        // SAFETY: as in `realloc`.
        unsafe { mi_free(block) }
    }
}

#[cfg(test)]
mod tests {
    #[global_allocator]
    static ALLOCATOR: super::MiMalloc = super::MiMalloc;

    #[test]
    fn a_growing_block_keeps_its_contents_and_alignment() {
        #[repr(align(512))]
        struct Aligned(usize);

        let mut block = Vec::new();
        for index in 0..1000 {
            block.push(Aligned(index));
            assert!(block.as_ptr().is_aligned());
        }
        assert!(block.iter().map(|item| item.0).eq(0..1000));
    }
}
