//! Arrays of numbers, from `.npy` files and from memory, as a matrix or as coordinates.
//!
//! An array has no margins, and its numbers need no parsing, so it is read a row at a time. Its titles
//! and labels mean what they do in any table.

mod matrix;
mod rows;
mod titled;
mod untitled;

use super::fault::Fault;
use super::options::ReadOptions;
use crate::error::Error;
use crate::instance::Instance;
pub(crate) use rows::Rows;
pub(super) use untitled::read;

impl Instance {
    /// Cities from an array or a data frame, whose `values` lie row by row, `width` in each. It is taken as
    /// an `.npy` file is, but only infinity marks a missing edge.
    ///
    /// `titles` has one for each column, or none. As in a file, they tell ids from coordinates and the
    /// latitude from the longitude, and match a matrix's columns to its rows. `labels` are columns of text
    /// about the rows, each with its title; the first labels the rows of a matrix.
    ///
    /// ```
    /// use aco_simd::{Instance, ReadOptions};
    ///
    /// let titles = ["id", "x", "y"].map(String::from);
    /// let values = [70.0, 0.0, 0.0, 9.0, 3.0, 4.0];
    /// let instance = Instance::from_array(&values, 3, &titles, &[], &ReadOptions::default())?;
    /// assert_eq!((instance.id(0), instance.measure(&[0, 1], true)?.to_f64()), (70, 5.0));
    /// # Ok::<(), aco_simd::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the sizes do not fit each other, or a value is no coordinate or distance. The error names the row.
    pub fn from_array(
        values: &[f64],
        width: usize,
        titles: &[String],
        labels: &[(String, Vec<String>)],
        options: &ReadOptions,
    ) -> Result<Self, Error> {
        let cities = values.len().checked_div(width).unwrap_or(0);
        if cities * width != values.len()
            || ![0, width].contains(&titles.len())
            || labels.iter().any(|(_, cells)| cells.len() != cities)
        {
            return Err(Error::Invalid("the values, titles and labels differ in number".into()));
        } else if cities == 0 {
            return Err(Error::Invalid("there are no cities".into()));
        }
        let frame = titled::Frame { values, width, titles, labels };
        let mut instance = frame.read(options).map_err(Fault::in_memory)?;
        instance.description.clear();
        Ok(instance)
    }
}
