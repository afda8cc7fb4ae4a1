//! The paper's searches on the line and in the plane.
