//! Which I/O devices are the standard ones, that built-ins write to without a message.

use super::{Stream, World};
use crate::term::Value;

/// The pids of their servers.
pub const STANDARD_OUTPUT: u64 = 64;
pub const STANDARD_ERROR: u64 = 62;

/// A program may give the name `user` or `standard_error` to a server of its own.
#[derive(Clone, Copy, Default)]
pub struct Devices {
    is_output_renamed: bool,
    is_error_renamed: bool,
    /// Whether input is given as binaries.
    pub is_binary: bool,
    /// Whether input is read as UTF-8, if the program has said.
    pub is_unicode: Option<bool>,
}

impl Devices {
    /// As Elixir sets standard input up.
    pub fn of_elixir() -> Self {
        Self {
            is_binary: true,
            is_unicode: Some(true),
            ..Self::default()
        }
    }

    pub fn rename(&mut self, server: u64, has_its_name: bool) {
        match server {
            STANDARD_OUTPUT => self.is_output_renamed = !has_its_name,
            _ => self.is_error_renamed = !has_its_name,
        }
    }
}

impl World {
    /// The stream that a device stands for, if it is a standard one.
    pub fn stream_of(&self, device: &Value) -> Option<Stream> {
        let server = match device {
            Value::Pid(pid) => *pid,
            _ => match device.as_atom()?.text() {
                "standard_io" => self.process.group_leader,
                "user" if !self.devices.is_output_renamed => STANDARD_OUTPUT,
                "standard_error" if !self.devices.is_error_renamed => STANDARD_ERROR,
                _ => return None,
            },
        };
        match server {
            STANDARD_OUTPUT => Some(Stream::Output),
            STANDARD_ERROR => Some(Stream::Error),
            _ => None,
        }
    }
}
