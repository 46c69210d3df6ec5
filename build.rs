//! Tells the tests whether the releases' checkpoints lie beside the public instances, so that the test
//! which needs them shows as ignored, not as passed, when they do not.

fn main() {
    println!("cargo::rustc-check-cfg=cfg(has_released)");
    println!("cargo::rerun-if-env-changed=ACO_SIMD_DATA");
    let data = std::env::var_os("ACO_SIMD_DATA").filter(|folder| !folder.is_empty());
    if data.is_some_and(|folder| std::path::Path::new(&folder).join("../released").is_dir()) {
        println!("cargo::rustc-cfg=has_released");
    }
}
