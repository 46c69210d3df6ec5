//! Hints to the memory system.

/// `vec![value; len]` for data that all workers read at random.
///
/// It lies on huge pages where the system grants them, since on small ones most of those reads would
/// miss the TLB. Its pages take turns among the NUMA nodes, or all workers would wait for the memory of
/// the one that filled it.
pub fn huge_vec<T: Clone>(value: T, len: usize) -> Vec<T> {
    let mut vec = huge_capacity(len);
    vec.resize(len, value);
    vec
}

/// An empty vector with the memory of [`huge_vec`].
pub(crate) fn huge_capacity<T>(len: usize) -> Vec<T> {
    #[cfg_attr(not(target_os = "linux"), expect(unused_mut))]
    let mut vec = Vec::with_capacity(len);
    #[cfg(target_os = "linux")]
    {
        const HUGE_PAGE: usize = 2 << 20;
        let spare = vec.spare_capacity_mut();
        let skip = spare.as_ptr().addr().wrapping_neg() % HUGE_PAGE;
        let bytes = size_of_val(spare).saturating_sub(skip) / HUGE_PAGE * HUGE_PAGE;
        if bytes > 0 {
            let start = spare.as_mut_ptr().wrapping_byte_add(skip).cast();
            // SAFETY: the range lies within the vector's allocation, and this advice changes no
            // contents. A refusal only leaves the pages small.
            unsafe { libc::madvise(start, bytes, libc::MADV_HUGEPAGE) };
            crate::numa::interleave(start, bytes);
        }
    }
    vec
}

/// Hands freed memory back to the system. The allocator would keep what one phase of a run has
/// freed, while the next takes new pages.
pub fn release_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it touches only memory that no one owns, under the allocator's own locks.
    unsafe {
        libc::malloc_trim(0);
    }
}

/// Starts loading the cache lines of `items[index]`. An index out of range does no harm.
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T], index: usize) {
    let item = items.as_ptr().wrapping_add(index).cast::<i8>();
    for line in 0..size_of::<T>().div_ceil(64) {
        let _address = item.wrapping_add(64 * line);
        #[cfg(target_arch = "x86_64")]
        // SAFETY: every x86-64 has the instruction, and it never faults, whatever the address.
        unsafe {
            std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(_address);
        }
    }
}
