//! The two labelling algorithms: all feasible paths, and the cheapest one.
