//! Features of the line-numbered dialects.

super::features! {
    // Characters and names.
    BRACKETS = "brackets", "`[ ]` for parentheses", "write `( )`";
    DOUBLE_STAR = "double-star", "`**` for a power", "write `^`";
    HASH_RELATION = "hash-relation", "`#` for not equal", "write `<>`";
    REVERSED_RELATION = "reversed-relation", "a relation written `=>`, `=<` or `><`", "write `>=`, `<=` or `<>`";
    CHARACTER_CODE = "character-code", "a character code such as `'7`", "put the character itself between the quotes";
    LONG_EXPONENT = "long-exponent", "an exponent of three digits", "scale the calculation so that two digits do";
    ARRAY_NAME_DIGIT = "array-name-digit", "a digit in the name of an array", "name the array with one letter";
    STRING_NAME_DIGIT = "string-name-digit", "a digit in the name of a string", "name the string with one letter";

    // Expressions.
    LOGICAL_OPERATOR = "logical-operator", "AND, OR or NOT", "test each condition in an IF of its own";
    MINIMUM_MAXIMUM = "min-max", "the operator MIN or MAX", "compare the two values in an IF";
    RELATION_VALUE = "relation-value", "a relation used as a number", "set a variable to 1 or 0 with an IF";
    NUMBER_CONDITION = "number-condition", "a condition without a relation", "add `<>0`";
    CHAINED_RELATION = "chained-relation", "a relation whose operand is another relation", "put the first in parentheses, or join the two with AND";
    STACKED_SIGNS = "stacked-signs", "a sign or NOT straight after another", "put the second and its operand in parentheses";
    SIGN_AFTER_POWER = "sign-after-power", "a sign straight after `^`", "put the exponent in parentheses";
    SIGN_AFTER_OPERATOR = "sign-after-operator", "a sign straight after an arithmetic operator", "put the sign and its operand in parentheses";
    SUBSTRING = "substring", "a substring written with subscripts", "use the dialect's own way of taking part of a string";
    PLUS_JOINS_STRINGS = "plus-joins-strings", "`+` between strings", "store the second string after the first, as in `A$(LEN(A$)+1)=B$`";
    STRING_RELATION_VALUE = "string-relation-value", "a comparison of strings inside a larger expression", "compare the strings in an IF of their own";
    LITERAL_BEFORE_RELATION = "literal-before-relation", "a quoted string on the left of a comparison", "put the variable on the left";
    LENGTH_OF_EXPRESSION = "length-of-expression", "LEN of anything but a whole string variable", "assign the string to a variable first";
    STRING_IN_PARENTHESES = "string-in-parentheses", "a string in parentheses", "drop the parentheses";
    SEVERAL_PARAMETERS = "several-parameters", "a function with several parameters", "pass the others in ordinary variables";
    STRING_DEFINITION = "string-definition", "a defined function that takes or gives a string", "write it as a subroutine";

    // Statements.
    MULTIPLE_ASSIGNMENT = "multiple-assignment", "one assignment to several variables", "assign each in a statement of its own";
    MULTIPLE_STRING_ASSIGNMENT = "multiple-string-assignment", "one assignment to several strings", "assign each in a statement of its own";
    JUMP_OF = "jump-of", "GOTO or GOSUB with OF", "use ON ... GOTO, or an IF for each line";
    STATEMENT_AFTER_THEN = "statement-after-then", "a statement after THEN", "put the statement on its own line, and jump over it on the opposite condition";
    IF_GOTO = "if-goto", "IF with GOTO and no THEN", "write THEN for GOTO";
    RESTORE_LINE = "restore-line", "RESTORE with a line number", "RESTORE, then READ past the earlier items";
    INPUT_PROMPT = "input-prompt", "a prompt in INPUT", "PRINT the prompt first, ending with `;`";
    UNSEPARATED_ITEMS = "unseparated-items", "a PRINT item with no separator before it", "put `;` between the items";
    EMPTY_PRINT_ITEM = "empty-print-item", "a separator with no item before it", "put `\" \"` before it, or drop it";
    PRINT_USING = "print-using", "PRINT USING with a format of D, A and X fields", "lay the line out with TAB, or in the dialect's own formats";
    LITERAL_IN_USING = "literal-in-using", "a quoted string in the list of a PRINT USING", "put it in an IMAGE, or in a string variable";
    MAT = "mat", "a MAT statement", "write FOR loops over the elements";
    MAT_EXTENTS = "mat-extents", "new extents in a MAT statement", "declare the array with the shape that it needs";
    ENTER = "enter", "ENTER with a time limit", "use INPUT, which waits for ever";
    RECORD_FILES = "record-files", "a data file of HP's kind", "use the dialect's own file statements";
    COM = "com", "COM", "pass the values through a data file";
    CHAIN_LINE = "chain-line", "CHAIN with a line to start at", "have the chained program jump there itself";

    // Capacities. Each dialect states its own.
    LARGE_LINE_NUMBER = "large-line-number", "a line number this large", "renumber the program";
    LARGE_ARRAY = "large-array", "an array this large", "make it smaller, or keep the data in a file";
    LONG_STRING = "long-string", "a string this long", "split it in two";
    MANY_FILES = "many-files", "more than 16 files or 4 FILES statements", "reuse a file number with ASSIGN";
    LONG_FILE_NAME = "long-file-name", "a file name this long", "shorten the name";
}
