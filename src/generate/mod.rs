//! Random instances of the kind that the paper describes.
