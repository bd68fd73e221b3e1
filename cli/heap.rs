//! Makes a short run faster on Linux, by having the heap start in huge pages.
//!
//! A short run touches a few megabytes once, and a fault for each small page of that is a fifth of
//! its time. Other allocators do the same, but cannot grow a large buffer in place, which doubles
//! the peak memory for a huge file.

const HUGE_PAGE: usize = 2 << 20;
const PREPARED: usize = 4 * HUGE_PAGE;

#[allow(unsafe_code)]
pub(crate) fn prefer_huge_pages() {
    // SAFETY: these calls only tune the allocator and advise the kernel, and nothing else runs yet.
    // The advice covers whole pages of a block that is ours, and changes none of their contents.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, (PREPARED * 2) as libc::c_int);
        libc::mallopt(libc::M_TRIM_THRESHOLD, (PREPARED * 2) as libc::c_int);
        let mut block = Vec::<u8>::with_capacity(PREPARED);
        let start = block.as_mut_ptr();
        let aligned = start.wrapping_add(start.align_offset(HUGE_PAGE));
        libc::madvise(aligned.cast(), PREPARED - HUGE_PAGE, libc::MADV_HUGEPAGE);
        // What lies before the first huge page is never used, and so never costs a fault.
        block.shrink_to(start.align_offset(HUGE_PAGE).max(1));
        std::hint::black_box(block).leak();
        libc::mallopt(libc::M_MMAP_THRESHOLD, HUGE_PAGE as libc::c_int);
    }
}
