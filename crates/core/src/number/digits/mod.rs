//! Numbers known by their digits: a disc a + O(pᵏ), and values of log, exp and the Teichmüller lift.

mod ball;
mod random;
mod series;
mod sums;

pub(crate) use self::ball::Ball;
pub(crate) use self::series::Series;
