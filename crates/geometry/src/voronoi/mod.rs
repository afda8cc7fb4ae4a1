//! Voronoi diagrams.
