//! What a design costs and carries, and what a failure does to it.
