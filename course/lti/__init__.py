"""The mathematics of linear time-invariant systems, one file per topic."""
