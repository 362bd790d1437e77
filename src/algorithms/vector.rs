//! The vector instruction sets, chosen at run time so that one binary runs on every node of a cluster.

/// The name of the widest level that this machine has.
pub(crate) fn best_level_name() -> &'static str {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx512bw") {
        return "avx512";
    } else if is_x86_feature_detected!("avx2") {
        return "avx2";
    }
    "portable"
}
