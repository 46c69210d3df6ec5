//! The SIMD kernels of aco-simd.
