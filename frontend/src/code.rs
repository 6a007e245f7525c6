//! The stable names of diagnostics, each with the page that `rebasic explain` shows.

/// A kind of diagnostic.
#[derive(Debug, PartialEq, Eq)]
pub struct Code {
    /// Never changes once released.
    pub id: &'static str,
    /// What it means, why it matters, and what to do.
    pub explanation: &'static str,
}

/// Declares codes, whose doc comments become their explanations, and a list `ALL` of them.
#[macro_export]
macro_rules! codes {
    ($($(#[doc = $line:literal])+ $name:ident = $id:literal;)*) => {
        $(
            $(#[doc = $line])+
            pub static $name: $crate::Code =
                $crate::Code { id: $id, explanation: concat!($($line, "\n"),+) };
        )*

        pub static ALL: &[&$crate::Code] = &[$(&$name),*];
    };
}

codes! {
    /// The statement does not follow the dialect's grammar.
    ///
    /// The message says what was expected at the underlined place. In listings typed in from
    /// books, the usual causes are a letter for a digit (O for 0, I for 1), a lost quote or
    /// parenthesis, and a statement of another dialect.
    SYNTAX = "syntax";

    /// The source passes one of the compiler's own limits, which the message states.
    ///
    /// The limits lie far above anything that the original machines could hold, so the file is
    /// probably not a BASIC program, or has lost its line ends.
    LIMIT_EXCEEDED = "limit-exceeded";

    /// The program uses something that the original system refused, and that rebasic accepts.
    ///
    /// It is a note by default, and an error with `--strict`.
    EXTENSION = "extension";

    /// The program uses something that its dialect does not have.
    ///
    /// Either the program is in another dialect (try `rebasic detect`), or the statement needs
    /// rewriting as the message suggests.
    FOREIGN_FEATURE = "foreign-feature";

    /// The statement cannot be compiled ahead of time.
    ///
    /// It loads source text while the program runs, calls machine code, is a command of the
    /// original editor or operating system, or has a syntax that no surviving manual gives.
    NOT_COMPILED = "not-compiled";

    /// A program that this one chains to or calls was not found.
    ///
    /// It is sought among the files on the command line, beside the main program, and in each
    /// `--library` folder, by its name with or without `.bas` or `.ba`. The build goes on, and the
    /// program gets the dialect's own error if it reaches the statement.
    MISSING_PROGRAM = "missing-program";

    /// A program that this one chains to or calls has errors.
    ///
    /// The build goes on, and the program gets the dialect's own error if it reaches the
    /// statement. `rebasic check` on that file lists the errors.
    FAULTY_PROGRAM = "faulty-program";

    /// A string stands where a number is needed, or the reverse.
    TYPE_MISMATCH = "type-mismatch";

    /// A statement names a line that the program does not have.
    ///
    /// The line may have been lost from the listing, or its number mistyped. The message names
    /// the nearest line that exists.
    MISSING_LINE = "missing-line";

    /// A line of the file has no number.
    ///
    /// Titles and the system's own words (LIST, READY, DONE) around a listing are skipped, with a
    /// note. A line that looks like the rest of a wrapped statement gets a warning: join it to the
    /// line before, or delete it.
    UNNUMBERED_LINE = "unnumbered-line";

    /// A line number occurs twice.
    ///
    /// As at the original keyboard, the later line replaces the earlier, and a number alone
    /// deletes it. In a typed-in listing, this usually means a mistyped number.
    REPLACED_LINE = "replaced-line";

    /// A FOR has no NEXT, a NEXT has no FOR, or two loops cross or share a variable.
    UNMATCHED_LOOP = "unmatched-loop";

    /// A block is opened and not closed, or closed and not opened.
    UNMATCHED_BLOCK = "unmatched-block";

    /// A function is called that no DEF defines.
    UNDEFINED_FUNCTION = "undefined-function";

    /// A function has the wrong number of arguments.
    ARGUMENT_COUNT = "argument-count";

    /// A function, an array or a string is declared twice.
    DECLARED_TWICE = "declared-twice";

    /// An array's size or number of subscripts is missing, inconsistent or not allowed.
    ARRAY_SHAPE = "array-shape";

    /// A statement stands where the dialect does not allow it, or a required one is missing.
    MISPLACED_STATEMENT = "misplaced-statement";

    /// A constant is too large or too small for the dialect's numbers, and is replaced by the
    /// nearest that fits.
    CONSTANT_RANGE = "constant-range";

    /// A variable is read, but no statement gives it a value.
    ///
    /// In a typed-in listing, this usually means a mistyped name.
    NEVER_SET = "never-set";
}
