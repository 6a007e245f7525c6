//! What every line-numbered dialect has, and Pick lacks.

super::features! {
    LET = "let", "the word LET", "drop it";
    LINE_AFTER_THEN = "line-after-then", "a line number straight after THEN", "write THEN GOTO";
    READ_DATA = "read-data", "READ, DATA or RESTORE for constants",
        "keep the constants in a dynamic array, and count through it";
    DEFINED_FUNCTION = "defined-function", "DEF", "write the formula out, or make it a subroutine";
    PRINT_SEMICOLON = "print-semicolon", "`;` in the list of a PRINT", "write `:`";
    TAB = "tab", "TAB", "write `@(column)`, or pad with SPACE";
    INPUT_LIST = "input-list", "INPUT of several variables", "give each an INPUT of its own";
    STRING_LENGTH = "string-length", "a DIM for the length of a string", "drop it";
    POWER_OPERATOR = "power-operator", "an operator for a power", "write `PWR(A,B)`";
    EXPONENT = "exponent", "a constant with an exponent", "write out its digits";
    CLASSIC_FUNCTION = "classic-function", "ATN, LOG, SGN or SQR",
        "write LN for LOG and SQRT for SQR, and compute the others";
}
