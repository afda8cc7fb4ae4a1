//! Workloads and benchmarks for shiftmatch.
