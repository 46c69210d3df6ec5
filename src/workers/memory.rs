//! How much memory the workers may use.

/// The least of the machine's memory, the control group's limit and the address-space limit, in
/// bytes. `None` where the system does not tell.
pub(crate) fn memory_limit() -> Option<u64> {
    let sources = [
        ("/proc/meminfo", "MemTotal:", 1024),
        ("/proc/self/limits", "Max address space", 1),
        ("/sys/fs/cgroup/memory.max", "", 1),
        ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "", 1),
    ];
    let read = |(path, label, unit): (&str, &str, u64)| {
        let text = std::fs::read_to_string(path).ok()?;
        let value =
            text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?;
        value.parse::<u64>().ok()?.checked_mul(unit)
    };
    sources.into_iter().filter_map(read).min()
}
