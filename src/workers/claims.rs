//! Claims on CPUs, by which runs on one host keep out of each other's way.
//!
//! A claim is a name in Linux's abstract socket namespace. Binding a name is atomic, needs no
//! permission and makes no file, and the kernel frees the name however its holder ends. Nothing is
//! ever sent or received.

use std::io;

/// What all runs of all versions must agree on.
pub(super) const NAMESPACE: &str = "aco-simd";

/// Holds a CPU until it is dropped.
#[derive(Debug)]
pub(super) struct Claim {
    #[cfg(target_os = "linux")]
    _name: std::os::unix::net::UnixDatagram,
}

impl Claim {
    /// `None` if another claim holds the CPU, and an error where the system has no claims.
    #[cfg(target_os = "linux")]
    pub fn new(namespace: &str, cpu: usize) -> io::Result<Option<Self>> {
        use std::os::linux::net::SocketAddrExt;
        use std::os::unix::net::{SocketAddr, UnixDatagram};

        let name = SocketAddr::from_abstract_name(format!("{namespace}/cpu/{cpu}"))?;
        match UnixDatagram::bind_addr(&name) {
            Ok(socket) => {
                // This only keeps stray datagrams from queueing; the claim holds without it.
                let _ = socket.shutdown(std::net::Shutdown::Both);
                Ok(Some(Self { _name: socket }))
            }
            Err(error) if error.kind() == io::ErrorKind::AddrInUse => Ok(None),
            Err(error) => Err(error),
        }
    }

    #[cfg(not(target_os = "linux"))]
    pub fn new(_namespace: &str, _cpu: usize) -> io::Result<Option<Self>> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
