//! Values and errors on their way to Python.

use std::panic::{AssertUnwindSafe, catch_unwind};

use aco_simd::cli::runs::failure::{Failure, FailureKind};
use aco_simd::{Error, Length, Message};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyOSError, PyRuntimeError};
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

use crate::refusal::{Fault, Refusal, pieces};

/// An error on its way to Python.
pub struct NativeError(PyErr);

impl NativeError {
    /// The refusal of a keyword's value.
    pub fn of_keyword(name: &str, cause: &Message) -> Self {
        Fault { setting: Some(name.into()), cause: pieces(cause), ..Fault::default() }.into()
    }
}

impl From<Fault> for NativeError {
    fn from(fault: Fault) -> Self {
        Self(Refusal::new_err((fault,)))
    }
}

impl From<Error> for NativeError {
    fn from(error: Error) -> Self {
        match error {
            Error::NoTour(_) => Fault { is_no_tour: true, ..Failure::from(error).into() }.into(),
            Error::Read { .. } => Self(PyOSError::new_err(error.to_string())),
            _ => Failure::from(error).into(),
        }
    }
}

impl From<Failure> for NativeError {
    fn from(failure: Failure) -> Self {
        match failure.kind {
            FailureKind::Usage | FailureKind::Input => Fault::from(failure).into(),
            FailureKind::Output => Self(PyOSError::new_err(failure.cause.to_string())),
            FailureKind::Other => Self(PyRuntimeError::new_err(failure.cause.to_string())),
        }
    }
}

impl From<PyErr> for NativeError {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl From<NativeError> for PyErr {
    fn from(NativeError(error): NativeError) -> Self {
        error
    }
}

/// Runs `work` without the interpreter lock. A panic becomes an ordinary exception.
pub fn unlocked<T: Send>(
    py: Python,
    work: impl FnOnce() -> Result<T, NativeError> + Send,
) -> Result<T, NativeError> {
    py.detach(|| catch_unwind(AssertUnwindSafe(work))).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or_default();
        Err(PyRuntimeError::new_err(format!("a fault in aco-simd: {text}")).into())
    })
}

/// An `int` for a whole length, and a `float` for any other.
pub fn number(py: Python, length: Length) -> PyResult<Py<PyAny>> {
    match length {
        Length::Whole(length) => length.into_py_any(py),
        _ => length.to_f64().into_py_any(py),
    }
}

/// The bytes of a NumPy array of `int64`.
pub fn int64s(py: Python, values: &[usize]) -> Py<PyByteArray> {
    let words: Vec<_> = values.iter().map(|&value| (value as i64).to_ne_bytes()).collect();
    PyByteArray::new(py, words.as_flattened()).unbind()
}
