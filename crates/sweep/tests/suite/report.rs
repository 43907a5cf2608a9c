//! Reports, from results made through the library.
