//! Options as a message recommends them, and places as it cites them.

/// How the user of a program writes its options.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spelling {
    /// `--columns 2,3` and `--sky`
    #[default]
    Flags,
    /// `columns="2,3"` and `sky=True`
    Keywords,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Wording {
    pub(crate) spelling: Spelling,
    /// What stands before the options that are for one file alone. It may be empty.
    pub(crate) role: &'static str,
}

impl Wording {
    /// For an option that has no form for one file alone.
    pub(crate) fn shared(self) -> Self {
        Self { role: "", ..self }
    }

    pub(crate) fn name(self, option: &str) -> String {
        match (self.spelling, self.role) {
            (Spelling::Flags, "") => format!("--{option}"),
            (Spelling::Flags, role) => format!("--{role}-{option}"),
            (Spelling::Keywords, "") => format!("{option}="),
            (Spelling::Keywords, role) => format!("{role}_{option}="),
        }
    }

    pub(crate) fn with(self, option: &str, value: &str) -> String {
        let is_bare = value.chars().all(|c| c.is_alphanumeric() || ",.=_-+:".contains(c));
        match self.spelling {
            Spelling::Flags if is_bare => format!("{} {value}", self.name(option)),
            Spelling::Flags => format!("{} '{}'", self.name(option), value.replace('\'', r"'\''")),
            Spelling::Keywords => format!("{}{value:?}", self.name(option)),
        }
    }

    pub(crate) fn sky(self) -> &'static str {
        match self.spelling {
            Spelling::Flags => "--sky",
            Spelling::Keywords => "sky=True",
        }
    }
}

/// What the number from 1 that comes with each row stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Place {
    #[default]
    Line,
    /// The row of a binary file or a sheet.
    Row,
    /// The row of a table in memory, which its owner counts from 0.
    Index,
}

impl Place {
    pub(crate) fn cite(self, number: u64) -> String {
        match self {
            Self::Line => format!("line {number}"),
            Self::Row => format!("row {number}"),
            Self::Index => format!("the row with index {}", number.saturating_sub(1)),
        }
    }
}
