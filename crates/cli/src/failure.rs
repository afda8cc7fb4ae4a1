//! Why the command ends without a result to rely on, and the exit status that says so.

use std::process::ExitCode;

use shiftmatch_files::ReadError;

use crate::{advice, output, text};

#[derive(Debug)]
pub(crate) enum Failure {
    /// Bad input, an exceeded limit, or output that cannot be written: exit status 1.
    Input(String),
    /// A bad option value or combination: exit status 2.
    Usage(String),
    /// Arguments that do not parse, or a request for help or the version.
    Arguments(clap::Error),
    /// A registration that has been printed, and is not clear: exit status 3.
    InDoubt,
}

impl Failure {
    /// Tells the user, and gives the exit status.
    pub(crate) fn report(self) -> ExitCode {
        let (message, status) = match self {
            Self::Input(message) => (format!("error: {message}"), 1),
            Self::Usage(message) => (format!("error: {message}"), 2),
            Self::InDoubt => return ExitCode::from(3),
            Self::Arguments(error) if !error.use_stderr() => {
                // Help that goes into a closed pipe is no failure.
                let _ = error.print();
                return ExitCode::SUCCESS;
            }
            Self::Arguments(error) => (error.render().to_string(), 2),
        };
        for line in message.lines() {
            output::tell(&text::harmless(line));
        }
        ExitCode::from(status)
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        Self::Input(error.to_string())
    }
}

impl From<shiftmatch::Error> for Failure {
    fn from(error: shiftmatch::Error) -> Self {
        use shiftmatch::Error;
        let step = advice::next_step(&error).map(|step| format!("\n  {step}"));
        let message = format!("{error}{}", step.unwrap_or_default());
        match error {
            Error::InvalidOption { .. } | Error::Unsupported { .. } => Self::Usage(message),
            _ => Self::Input(message),
        }
    }
}
