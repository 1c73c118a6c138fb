// The Ecotone language. Between lexer and parser, Statements.java joins continued lines, cuts the
// text into statements, and gives the words below their meaning where they stand in keyword position.
// Anywhere else they are ordinary names.
grammar Ecotone;

tokens {
  PARAM, LET, USE, PATCH, ZONE, SPECIES, FORAGERS, RESPONSE, BOUNDARY, SEASON,
  SHOW, SET, TOLERANCE, EXPECT, TABLE, PLOT, BIFURCATION, COMMUNITY, FIT,
  EATS, YIELD, OVER, TOWARD, STEP, POINTS, LOG
}

statement : (declaration | command) EOF ;

// A bare expression, at the prompt or on the command line.
question : expr (',' expr)* modifier* EOF ;

declaration
  : PARAM bindings modifier*                                     # param
  | LET NAME formals? '=' expr modifier*                         # let
  | USE STRING                                                   # use
  | PATCH NAME ('[' loop ']')? '=' expr                          # patch
  | ZONE NAME (IN NAME)? '=' expr                                # zone
  | SPECIES NAME (IN NAME)? block                                # species
  | FORAGERS NAME OVER NAME block                                # foragers
  | RESPONSE NAME formals? '=' expr                              # response
  | BOUNDARY NAME formals? '=' expr                              # boundary
  | NAME EATS NAME BY expr (YIELD expr)?                         # eats
  | SEASON expr                                                  # season
  ;

formals : '(' (NAME (',' NAME)*)? ')' ;

block : '{' line? (END line?)* '}' ;

// Which clauses go with which first word is the checker's business, so that it can say what is wrong.
line : NAME expr? (AS law=NAME)? (TOWARD target=expr)? (AT sides+=NAME (',' sides+=NAME)*)? (WHERE condition=expr)? ;

command
  : SHOW expr (',' expr)* modifier*                              # show
  | SET bindings modifier*                                       # set
  | TOLERANCE expr                                               # tolerance
  | EXPECT expr modifier* (WITHIN expr modifier*)?               # expect
  | (TABLE | PLOT | BIFURCATION) item (',' item)* loops? (modifier | TO expr | options_)*  # sweep
  | COMMUNITY modifier*                                          # community
  | FIT NAME (',' NAME)* TO expr (',' expr)* BY expr (',' expr)* (modifier | TO expr)*  # fit
  ;

item : expr (AS expr)? ;

// Titles, labels and log axes of a figure.
options_ : '{' binding? ((',' | END) binding?)* '}' ;

bindings : binding (',' binding)* ;

binding : NAME '=' expr ;

modifier : WITH bindings | WITHOUT NAME (',' NAME)* ;

loops : FOR loop ((',' | FOR) loop)* ;

loop : NAME IN expr ('..' expr (STEP expr | POINTS expr LOG?)?)? ;

// What stands between brackets.
contents : argument (',' argument)* loops? modifier* ;

argument : expr (IN expr)? ;

expr : conjunction (OR conjunction)* ;

conjunction : negation (AND negation)* ;

negation : NOT negation | comparison ;

comparison : sum (ops+=(EQ | NE | LT | LE | GT | GE) sum)* ;

sum : product (ops+=(PLUS | MINUS) product)* ;

product : unary (ops+=(TIMES | DIVIDE) unary)* ;

unary : (MINUS | PLUS) unary | postfix (POWER unary)? | IF expr THEN expr ELSE expr ;

postfix : atom suffix* ;

suffix : '[' expr ']' | '.' (NAME | STRING) ;

atom
  : NUMBER                                                       # number
  | STRING                                                       # text
  | (TRUE | FALSE)                                               # truth
  | NAME ('(' (contents | modifier+)? ')')?                      # named
  | '(' contents ')'                                             # round
  | '[' contents? ']'                                            # square
  ;

IF : 'if' ;
THEN : 'then' ;
ELSE : 'else' ;
AND : 'and' ;
OR : 'or' ;
NOT : 'not' ;
IN : 'in' ;
FOR : 'for' ;
WITH : 'with' ;
WITHOUT : 'without' ;
WITHIN : 'within' ;
BY : 'by' ;
TO : 'to' ;
AS : 'as' ;
AT : 'at' ;
WHERE : 'where' ;
TRUE : 'true' ;
FALSE : 'false' ;

// The second spellings are what a formula pasted from a paper brings along.
POWER : '^' | '**' ;
TIMES : [*\u00D7\u00B7\u22C5\u2217] ;
DIVIDE : [/\u00F7\u2215] ;
PLUS : '+' ;
MINUS : [-\u2212\u2013] ;
EQ : '==' ;
NE : '!=' | '\u2260' ;
LE : '<=' | [\u2264\u2A7D] ;
GE : '>=' | [\u2265\u2A7E] ;
LT : '<' ;
GT : '>' ;
ASSIGN : '=' ;
RANGE : '..' ;
DOT : '.' ;
COMMA : ',' ;
OPEN : '(' ;
CLOSE : ')' ;
OPEN_SQUARE : '[' ;
CLOSE_SQUARE : ']' ;
OPEN_BRACE : '{' ;
CLOSE_BRACE : '}' ;

NUMBER : DIGITS ('.' DIGITS)? EXPONENT? | '.' DIGITS EXPONENT? | DIGITS '.' EXPONENT ;
STRING : '"' ('\\"' | ~["\n])* '"' | [\u201C\u201D\u201E] ~[\u201C\u201D"\n]* [\u201C\u201D"] ;
NAME : [\p{L}_] [\p{L}\p{M}\p{Nd}_\u2080-\u2089]* ;
END : [;\n] ;
COMMENT : '#' ~[\n]* -> channel(HIDDEN) ;
SPACE : [\t\f\p{Zs}\u200B\uFEFF]+ -> skip ;
STRAY : . ;

fragment DIGITS : [0-9]+ ;
fragment EXPONENT : [eE] [-+\u2212]? DIGITS ;
