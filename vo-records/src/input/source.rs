//! Where bytes come from, and how to stop waiting for them.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::{mem, panic};

use vo_expr::Cancel;

use crate::{BLOCK_BYTES, POLL_INTERVAL};

pub enum Source<'a> {
    Unopened(PathBuf),
    /// A regular file, which never keeps its reader waiting, or a reader that cannot leave the run.
    Direct(Box<dyn Read + Send + 'a>),
    MayBlock(Box<dyn Read + Send>),
    Background(Background),
}

impl Source<'_> {
    /// Makes a wait for bytes end with an error once `stop` is switched on.
    pub fn stop_on(&mut self, stop: &Cancel) {
        match self {
            Self::Background(background) => background.stop = stop.clone(),
            // Even opening a named pipe waits for its writer.
            Self::Unopened(path) if !path.is_file() => {
                let unopened = Source::Unopened(mem::take(path));
                *self = Self::in_background(Box::new(unopened), stop);
            }
            Self::MayBlock(reader) => {
                *self = Self::in_background(mem::replace(reader, Box::new(io::empty())), stop);
            }
            Self::Unopened(_) | Self::Direct(_) => {}
        }
    }

    fn in_background(reader: Box<dyn Read + Send>, stop: &Cancel) -> Self {
        let (give_reader, readers) = mpsc::channel();
        let (spare, spares) = mpsc::channel();
        let (filled, arrived) = mpsc::channel();
        let work = move || {
            readers
                .iter()
                .for_each(|reader| fill(reader, &spares, &filled))
        };
        // The reader is handed over only to a thread that has started, so that it is not lost.
        let Ok(thread) = thread::Builder::new().spawn(work) else {
            return Self::Direct(reader);
        };
        let _ = (give_reader.send(reader), spare.send(Vec::new()));
        Self::Background(Background {
            current: Cursor::default(),
            spare,
            arrived,
            thread: Some(thread),
            stop: stop.clone(),
        })
    }

    fn open(path: &Path) -> io::Result<Self> {
        let is_file = path.is_file();
        if !is_file && path.is_dir() {
            return Err(io::Error::new(
                io::ErrorKind::IsADirectory,
                "it is a folder",
            ));
        }
        let file = Box::new(File::open(path)?);
        Ok(if is_file {
            Self::Direct(file)
        } else {
            Self::MayBlock(file)
        })
    }
}

impl Read for Source<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Unopened(path) => {
                *self = Self::open(path)?;
                self.read(buffer)
            }
            Self::Direct(reader) => reader.read(buffer),
            Self::MayBlock(reader) => reader.read(buffer),
            Self::Background(background) => background.read(buffer),
        }
    }
}

/// A reader on a thread of its own, which the run can leave behind in a read that does not return.
pub struct Background {
    current: Cursor<Vec<u8>>,
    spare: Sender<Vec<u8>>,
    arrived: Receiver<io::Result<Vec<u8>>>,
    thread: Option<JoinHandle<()>>,
    stop: Cancel,
}

/// Reads into each spare buffer, until the input ends or nobody listens.
fn fill(mut reader: impl Read, spares: &Receiver<Vec<u8>>, filled: &Sender<io::Result<Vec<u8>>>) {
    let mut block = vec![0; BLOCK_BYTES];
    for mut buffer in spares {
        let length = loop {
            match reader.read(&mut block) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return drop(filled.send(Err(error))),
                Ok(length) => break length,
            }
        };
        block[..length].clone_into(&mut buffer);
        if length == 0 || filled.send(Ok(buffer)).is_err() {
            return;
        }
    }
}

impl Read for Background {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.current.position() == self.current.get_ref().len() as u64 {
            match self.arrived.recv_timeout(POLL_INTERVAL) {
                Ok(bytes) => {
                    let used = mem::replace(&mut self.current, Cursor::new(bytes?));
                    let _ = self.spare.send(used.into_inner());
                }
                Err(RecvTimeoutError::Timeout) if !self.stop.poll() => {}
                Err(RecvTimeoutError::Timeout) => {
                    return Err(io::Error::other("the run has ended"));
                }
                Err(RecvTimeoutError::Disconnected) => {
                    if let Some(Err(fault)) = self.thread.take().map(JoinHandle::join) {
                        panic::resume_unwind(fault);
                    }
                    return Ok(0);
                }
            }
        }
        self.current.read(buffer)
    }
}
