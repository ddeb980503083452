//! The map under a network whose sites have longitudes and latitudes.
