//! One statement's text as tokens. Blanks count only inside strings, and letter case not at all.

use frontend::feature::numbered as feature;
use frontend::limits::NESTING;
use frontend::tree::Relation;
use frontend::{Diagnostic, Feature, Span, code};

use super::listing::is_blank;
use super::token::{Keyword, Place, Sequel, Token};
use super::{Parsed, Parsing};

pub type Spanned = (usize, Token, usize);

const QUOTES: [char; 3] = ['"', '“', '”'];

/// Longer spellings come first.
static OPERATORS: &[(&str, Operator, Option<&Feature>)] = &[
    ("**", Operator::Symbol('^'), Some(&feature::DOUBLE_STAR)),
    ("<=", Operator::Relation(Relation::LessOrEqual), None),
    (">=", Operator::Relation(Relation::GreaterOrEqual), None),
    ("<>", Operator::Relation(Relation::NotEqual), None),
    ("=<", Operator::Relation(Relation::LessOrEqual), Some(&feature::REVERSED_RELATION)),
    ("=>", Operator::Relation(Relation::GreaterOrEqual), Some(&feature::REVERSED_RELATION)),
    ("><", Operator::Relation(Relation::NotEqual), Some(&feature::REVERSED_RELATION)),
    ("<", Operator::Relation(Relation::Less), None),
    (">", Operator::Relation(Relation::Greater), None),
    ("[", Operator::Symbol('('), Some(&feature::BRACKETS)),
    ("]", Operator::Symbol(')'), None),
    ("↑", Operator::Symbol('^'), None),
];

#[derive(Clone, Copy)]
enum Operator {
    Symbol(char),
    Relation(Relation),
}

/// Leaves the tokens before any error in `tokens`.
pub fn tokenise(
    parsing: &Parsing<'_>,
    text: &str,
    span: Span,
    tokens: &mut Vec<Spanned>,
) -> Parsed<()> {
    let mut lexer = Lexer {
        parsing,
        text: &text[..span.end as usize],
        position: span.start as usize,
        place: Place::Statement,
    };
    let (mut is_in_list, mut operators) = (false, 0);
    while lexer.peek().is_some() {
        let start = lexer.skip_blanks();
        let token = lexer.token()?;
        if is_in_list
            && tokens.last().is_some_and(|(_, last, _)| lexer.are_adjacent_items(last, &token))
        {
            tokens.push((start, Token::Adjacent, start));
        }
        is_in_list |= matches!(token, Token::Word(Keyword::Print | Keyword::Input));
        operators +=
            usize::from(!ends_operand(&token) && !matches!(token, Token::Symbol(',' | ';')));
        if operators > NESTING {
            let message = format!(
                "this statement has more than the limit of {NESTING} operators and parentheses"
            );
            return Err(Diagnostic::error(
                &code::LIMIT_EXCEEDED,
                parsing.span(start, lexer.position),
                message,
            )
            .into());
        }
        let sequel =
            if let Token::Word(keyword) = token { keyword.sequel() } else { Sequel::Operand };
        lexer.place = match sequel {
            Sequel::Statement => Place::Statement,
            _ if ends_operand(&token) => Place::Operator,
            _ => Place::Operand,
        };
        tokens.push((start, token, lexer.position));
        if sequel == Sequel::Rest {
            tokens.push((lexer.position, Token::Rest(lexer.rest().to_owned()), lexer.text.len()));
            break;
        }
    }
    Ok(())
}

fn ends_operand(token: &Token) -> bool {
    matches!(token, Token::Number(_) | Token::Text(_) | Token::Name(_) | Token::Symbol(')'))
}

/// The character that the teleprinter had for one that a scan or a word processor shows.
pub fn plain(character: char) -> char {
    match character {
        '↑' => '^',
        '←' => '_',
        '“' | '”' => '"',
        '‘' | '’' => '\'',
        _ => character,
    }
}

#[derive(Clone, Copy)]
struct Lexer<'a> {
    parsing: &'a Parsing<'a>,
    text: &'a str,
    position: usize,
    place: Place,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn skip_blanks(&mut self) -> usize {
        self.position = self.text.len() - self.rest().trim_start_matches(is_blank).len();
        self.position
    }

    fn peek(&self) -> Option<char> {
        self.rest()
            .chars()
            .find(|&character| !is_blank(character))
            .map(|character| character.to_ascii_uppercase())
    }

    fn next_if(&mut self, wanted: impl Fn(char) -> bool) -> Option<char> {
        let character = self.peek().filter(|&character| wanted(character))?;
        self.position = self.skip_blanks() + character.len_utf8();
        Some(character)
    }

    /// Moves past `spelling`, if it comes next.
    fn eat(&mut self, spelling: &str) -> bool {
        let mut ahead = *self;
        let is_next =
            spelling.chars().all(|wanted| ahead.next_if(|character| character == wanted).is_some());
        if is_next {
            *self = ahead;
        }
        is_next
    }

    fn digits(&mut self) -> String {
        std::iter::from_fn(|| self.next_if(|character| character.is_ascii_digit())).collect()
    }

    fn since(&self, start: usize) -> Span {
        self.parsing.span(start, self.position)
    }

    fn error<T>(&self, start: usize, message: &str) -> Parsed<T> {
        Err(Diagnostic::error(&code::SYNTAX, self.since(start), message).into())
    }

    fn token(&mut self) -> Parsed<Token> {
        let start = self.position;
        if let Some(&(_, operator, feature)) =
            OPERATORS.iter().find(|(spelling, ..)| self.eat(spelling))
        {
            feature.inspect(|feature| self.parsing.uses(feature, self.since(start)));
            return Ok(match operator {
                Operator::Symbol(symbol) => Token::Symbol(symbol),
                Operator::Relation(relation) => Token::Relation(relation),
            });
        }
        match self.peek().map(plain) {
            Some('0'..='9' | '.') => self.number(start),
            Some('"' | '\'') => self.string(),
            Some('A'..='Z') => Ok(self.word(start)),
            _ => Ok(Token::Symbol(self.next_if(|_| true).unwrap_or_default())),
        }
    }

    fn number(&mut self, start: usize) -> Parsed<Token> {
        let mut spelling = self.digits();
        if self.eat(".") {
            spelling = format!("{spelling}.{}", self.digits());
        }
        if self.peek() == Some('E')
            && self.clone().keyword(Place::Operator).is_none()
            && self.eat("E")
        {
            let sign = self.next_if(|character| matches!(character, '+' | '-'));
            let exponent = self.digits();
            match exponent.len() {
                1 | 2 => {}
                3 => self.parsing.uses(&feature::LONG_EXPONENT, self.since(start)),
                _ => {
                    return self
                        .error(start, "the exponent of this number needs one or two digits");
                }
            }
            spelling.extend(['E'].into_iter().chain(sign).chain(exponent.chars()));
        }
        Ok(Token::Number(spelling))
    }

    /// Character codes join the quoted strings beside them into one constant.
    fn string(&mut self) -> Parsed<Token> {
        let (mut bytes, mut follows_quote) = (Vec::new(), false);
        loop {
            let start = self.clone().skip_blanks();
            if self.next_if(|character| plain(character) == '\'').is_some() {
                let Ok(code) = self.digits().parse::<u8>() else {
                    return self.error(start, "a character code is `'` and a number from 0 to 255");
                };
                self.parsing.uses(&feature::CHARACTER_CODE, self.since(start));
                bytes.push(code);
                follows_quote = false;
            } else if let Some(opening) =
                self.next_if(|character| !follows_quote && QUOTES.contains(&character))
            {
                bytes.extend(self.quoted(start, opening)?.bytes());
                follows_quote = true;
            } else {
                return Ok(Token::Text(bytes));
            }
        }
    }

    fn quoted(&mut self, start: usize, opening: char) -> Parsed<String> {
        // Curly quotes are ordinary characters between straight ones.
        let rest = self.rest();
        let straight = rest.find('"').filter(|_| opening == '"');
        let Some(length) = straight.or_else(|| rest.find(QUOTES)) else {
            self.position = self.text.len();
            return self.error(start, "this string has no closing quote");
        };
        self.position += length;
        self.next_if(|_| true);
        Ok(rest[..length]
            .chars()
            .map(|character| if "↑←".contains(character) { plain(character) } else { character })
            .collect())
    }

    fn keyword(&mut self, place: Place) -> Option<Keyword> {
        let candidates = self.parsing.syntax.keywords.iter().copied();
        let found = candidates
            .filter(|keyword| keyword.can_stand(place) && self.clone().eat(keyword.spelling()));
        found
            .max_by_key(|keyword| keyword.spelling().len())
            .inspect(|keyword| _ = self.eat(keyword.spelling()))
    }

    fn is_before_arguments(&self) -> bool {
        matches!(self.peek(), Some('(' | '['))
    }

    fn word(&mut self, start: usize) -> Token {
        if let Some(keyword) = self.keyword(self.place).or_else(|| self.keyword(Place::Operand)) {
            keyword.feature().inspect(|feature| self.parsing.uses(feature, self.since(start)));
            return Token::Word(keyword);
        }
        for builtin in self.parsing.syntax.builtins() {
            let mut ahead = *self;
            // Without its arguments it is still itself, unless it runs on as in `T AND`.
            if ahead.eat(builtin.name)
                && (ahead.is_before_arguments() || !ahead.peek().is_some_and(char::is_alphabetic))
            {
                *self = ahead;
                return Token::Builtin(builtin);
            }
        }
        let mut ahead = *self;
        if ahead.eat("FN") && ahead.peek().is_some_and(|letter| letter.is_ascii_uppercase()) {
            *self = ahead;
            return Token::Function(format!("FN{}", self.name(false)).into());
        }
        Token::Name(self.name(true).into())
    }

    fn name(&mut self, may_have_digit: bool) -> String {
        let letter = self.next_if(|_| true);
        let digit = self.next_if(|character| may_have_digit && character.is_ascii_digit());
        [letter, digit, self.next_if(|character| character == '$')].into_iter().flatten().collect()
    }

    fn are_adjacent_items(&self, last: &Token, next: &Token) -> bool {
        match (last, next) {
            (_, Token::Text(_)) => ends_operand(last),
            (Token::Text(_), Token::Symbol('+')) => !self.parsing.syntax.joins_with_plus,
            (Token::Text(_), Token::Word(keyword)) => keyword.can_stand(Place::Operand),
            (Token::Text(_), Token::Symbol(symbol)) => matches!(symbol, '(' | '-'),
            (Token::Text(_), _) => !matches!(next, Token::Relation(_)),
            _ => false,
        }
    }
}
