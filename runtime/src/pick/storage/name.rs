//! The names of dictionaries and data sections.

use std::fmt;

/// One section of a Pick file: its dictionary, or one of the data sections that share it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileName {
    /// The file's name.
    pub file: Vec<u8>,
    /// The data section's name, which is usually the file's. The dictionary has none.
    pub section: Option<Vec<u8>>,
}

impl FileName {
    /// Reads the operands of OPEN: `DICT` or nothing, then `FILE`, `DICT FILE` or `FILE,SECTION`.
    pub fn parse(level: &[u8], name: &[u8]) -> Self {
        let name = name.trim_ascii();
        let prefixed = name.strip_prefix(b"DICT ").map(<[u8]>::trim_ascii);
        let mut parts = prefixed.unwrap_or(name).splitn(2, |&byte| byte == b',');
        let file = parts.next().unwrap_or_default();
        if prefixed.is_some() || level.trim_ascii().eq_ignore_ascii_case(b"DICT") {
            return Self { file: file.into(), section: None };
        }
        let section = parts.next().filter(|section| !section.is_empty()).unwrap_or(file);
        Self { file: file.into(), section: Some(section.into()) }
    }

    /// The data section that has the file's own name.
    pub fn data(file: &[u8]) -> Self {
        Self { file: file.into(), section: Some(file.into()) }
    }

    /// The dictionary that goes with this section.
    pub fn dictionary(&self) -> Self {
        Self { file: self.file.clone(), section: None }
    }

    /// Whether this names a dictionary.
    pub fn is_dictionary(&self) -> bool {
        self.section.is_none()
    }

    /// The name as a sentence would give it.
    pub fn to_bytes(&self) -> Vec<u8> {
        match &self.section {
            None => [b"DICT ", self.file.as_slice()].concat(),
            Some(section) if *section == self.file => section.clone(),
            Some(section) => [self.file.as_slice(), b",", section].concat(),
        }
    }
}

impl fmt::Display for FileName {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(&String::from_utf8_lossy(&self.to_bytes()))
    }
}
