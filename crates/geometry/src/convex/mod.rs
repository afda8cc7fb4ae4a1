//! Bisectors and intersections of half-planes.
