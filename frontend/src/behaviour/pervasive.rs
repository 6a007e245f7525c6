//! What touches nearly every program.

super::behaviours! { PERVASIVE:
    /// Each dialect has its own digits, exponent and blanks for a number.
    NUMBER_LAYOUT = "number-layout", "a printed number", "lay columns out with TAB" {
        NUMBER_IN_HP2000_FIELD = "fills 6 to 15 columns, and has a point from 32768 up";
        NUMBER_IN_HP3000_FIELD = "fills 6 to 15 columns, and has no point if it is whole";
        NUMBER_AS_OS78 = "has a blank on each side, as `0.5` and `.100000E+007`";
        NUMBER_AS_OS8 = "has a blank on each side, as `.5` and `1.00000E+006`";
        NUMBER_AS_COMAL = "has a blank on each side, as `.5` and `1E+06`";
        NUMBER_IS_BARE = "has no blanks and no exponent, as `0.5`";
    }

    /// A comma in a PRINT moves to the next zone, and zones and lines differ in width.
    PRINT_ZONES = "print-zones", "a print zone", "lay columns out with TAB" {
        ZONES_OF_15 = "is 15 columns of a line of 72";
        ZONES_OF_14 = "is 14 columns of a line of 80";
        ZONES_OF_14_IN_72 = "is 14 columns of a line of 72";
        ZONES_OF_18 = "is 18 columns";
    }

    /// The first column is number 0 for some dialects, and 1 for others.
    TAB_COLUMN = "tab-column", "the column that TAB names", "add or subtract 1 if it matters" {
        TAB_COUNTS_FROM_ZERO = "counts from 0";
        TAB_COUNTS_FROM_ONE = "counts from 1";
    }

    /// Numbers differ in their digits, their range and their rounding.
    ///
    /// Long sums drift apart, a test of fractions for equality can go either way, and the
    /// mathematical functions differ in their last digits.
    PRECISION = "precision", "the arithmetic",
        "count in whole numbers, and compare fractions within a tolerance" {
        NUMBERS_OF_HP2000 = "rounds to 23 bits, up to 1.7E38";
        NUMBERS_OF_HP3000 = "rounds to 23 bits, up to 1.1E77";
        NUMBERS_OF_OS8 = "cuts to 23 bits, up to 1E616";
        NUMBERS_OF_COMAL = "rounds to 35 bits, up to 1.6E616";
        NUMBERS_OF_PICK = "cuts to 4 decimal places, or as PRECISION says";
    }

    /// The prompt differs, and so does what happens to an answer that does not fit its variable.
    TYPED_INPUT = "typed-input", "INPUT of a number", "read a string, and check it" {
        INPUT_SKIPS_TEXT = "skips any text before the number";
        INPUT_ASKS_AGAIN = "prints a message after text, and asks again";
        INPUT_PROMPTS_AGAIN = "prompts with `/ ?` after text";
        INPUT_READS_ZERO = "reads text as 0";
        INPUT_TAKES_ANYTHING = "takes any text";
    }
}
