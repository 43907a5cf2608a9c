//! The line charts of padic-cf's reports. A [`Figure`] is described once, and each output form has a file of its own.
//!
//! Floats serve only to place the marks.

mod axis;
mod chart;
mod escape;
mod figure;
mod pgfplots;
mod svg;
mod text;

pub use self::axis::Tick;
pub use self::chart::{Chart, Line, Points};
pub use self::figure::{Figure, Point, Scale, Series};
pub use self::text::{Text, latex_width};
