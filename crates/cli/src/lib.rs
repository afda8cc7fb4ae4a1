//! The shiftmatch command: align two point files under translation.
