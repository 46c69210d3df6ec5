//! Ant-quantity, an early Ant System (section 3.3.1 of the book): ant-density, with a deposit in
//! inverse proportion to the edge's length.

use super::ant_density;
use super::method::Method;

pub(super) const METHOD: Method = Method {
    factory: |choices, _, _| ant_density::factory(choices, f64::recip),
    ..ant_density::METHOD
};
