//! Tells the tests whether the public instances are at hand, so that those which need them show
//! as ignored, not as passed, when they are not.

fn main() {
    println!("cargo::rustc-check-cfg=cfg(has_data)");
    println!("cargo::rerun-if-env-changed=ACO_SIMD_DATA");
    if std::env::var_os("ACO_SIMD_DATA").is_some_and(|folder| !folder.is_empty()) {
        println!("cargo::rustc-cfg=has_data");
    }
    println!("cargo::rustc-check-cfg=cfg(has_released)");
    let data = std::env::var_os("ACO_SIMD_DATA").filter(|folder| !folder.is_empty());
    if data.is_some_and(|folder| std::path::Path::new(&folder).join("../released").is_dir()) {
        println!("cargo::rustc-cfg=has_released");
    }
}
