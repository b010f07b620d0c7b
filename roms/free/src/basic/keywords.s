; The keywords in the order of their tokens, each with its routine.

FIRST_TOKEN = $80

.macro statement_keywords row
        row "END",     do_end
        row "EDIT",    do_edit
.if BASIC_1_0
        row "INVERSE", syntax_error
        row "NORMAL",  syntax_error
.else
        row "STORE",   do_store
        row "RECALL",  do_recall
.endif
        row "TRON",    do_tron
        row "TROFF",   do_troff
        row "POP",     do_pop
        row "PLOT",    do_plot
        row "PULL",    do_pull
        row "LORES",   do_lores
        row "DOKE",    do_doke
        row "REPEAT",  do_repeat,    TOKEN_REPEAT
        row "UNTIL",   do_until
        row "FOR",     do_for,       TOKEN_FOR
        row "LLIST",   do_llist
        row "LPRINT",  do_lprint
        row "NEXT",    do_next
        row "DATA",    skip_statement, TOKEN_DATA
        row "INPUT",   do_input,     TOKEN_INPUT
        row "DIM",     do_dim
        row "CLS",     do_cls
        row "READ",    do_read
        row "LET",     do_let
        row "GOTO",    do_goto,      TOKEN_GOTO
        row "RUN",     do_run
        row "IF",      do_if
        row "RESTORE", do_restore
        row "GOSUB",   do_gosub,     TOKEN_GOSUB
        row "RETURN",  do_return
        row "REM",     skip_line,    TOKEN_REM
        row "HIMEM",   do_himem
        row "GRAB",    do_grab
        row "RELEASE", do_release
        row "TEXT",    text_mode
        row "HIRES",   hires_mode
        row "SHOOT",   shoot
        row "EXPLODE", explode
        row "ZAP",     zap
        row "PING",    ping
        row "SOUND",   do_with_parameters, TOKEN_SOUND
        row "MUSIC",   do_with_parameters
        row "PLAY",    do_with_parameters
        row "CURSET",  do_in_hires
        row "CURMOV",  do_in_hires
        row "DRAW",    do_in_hires
        row "CIRCLE",  do_in_hires
        row "PATTERN", do_in_hires
        row "FILL",    do_in_hires
        row "CHAR",    do_in_hires
        row "PAPER",   do_with_parameters
        row "INK",     do_with_parameters
        row "STOP",    do_stop
        row "ON",      do_on
        row "WAIT",    do_wait
        row "CLOAD",   do_cload
        row "CSAVE",   do_csave
        row "DEF",     do_def
        row "POKE",    do_poke
        row "PRINT",   do_print,     TOKEN_PRINT
        row "CONT",    do_cont
        row "LIST",    do_list
        row "CLEAR",   do_clear
        row "GET",     do_get
        row "CALL",    do_call
        row "!",       do_bang
        row "NEW",     do_new
.endmacro

.macro syntax_keywords row
        row "TAB(",    , TOKEN_TAB
        row "TO",      , TOKEN_TO
        row "FN",      , TOKEN_FN
        row "SPC(",    , TOKEN_SPC
        row "@",       , TOKEN_AT
        row "AUTO",    , TOKEN_AUTO
        row "ELSE",    , TOKEN_ELSE
        row "THEN",    , TOKEN_THEN
        row "NOT",     , TOKEN_NOT
        row "STEP",    , TOKEN_STEP
        row "+",       , TOKEN_PLUS
        row "-",       , TOKEN_MINUS
        row "*"
        row "/"
        row "^",       , TOKEN_POWER
        row "AND"
        row "OR"
        row ">",       , TOKEN_GREATER
        row "=",       , TOKEN_EQUAL
        row "<",       , TOKEN_LESS
.endmacro

.macro function_keywords row
        row "SGN",     set_signum,       FIRST_FUNCTION
        row "INT",     floor
        row "ABS",     absolute
        row "USR",     fn_usr, TOKEN_USR
        row "FRE",     fn_fre, TOKEN_FRE
        row "POS",     fn_pos
        row "HEX$",    fn_hex
        row "&",       fn_ampersand, TOKEN_AMPERSAND
        row "SQR",     square_root
        row "RND",     random
        row "LN",      logarithm
        row "EXP",     exponential
        row "COS",     cosine
        row "SIN",     sine
        row "TAN",     tangent
        row "ATN",     arctangent
        row "PEEK",    fn_peek
        row "DEEK",    fn_deek
        row "LOG",     common_logarithm
        row "LEN",     fn_len, TOKEN_LEN
        row "STR$",    fn_str
        row "VAL",     fn_val, TOKEN_VAL
        row "ASC",     fn_asc, TOKEN_ASC
        row "CHR$",    fn_chr
        row "PI",      fn_pi, TOKEN_PI
        row "TRUE",    set_true
        row "FALSE",   set_false
        row "KEY$",    fn_key
        row "SCRN",    fn_scrn
        row "POINT",   fn_point
        row "LEFT$",   fn_left
        row "RIGHT$",  fn_right
        row "MID$",    fn_mid,       LAST_TOKEN
.endmacro

next_token .set FIRST_TOKEN

.macro keyword_name spelling, routine, symbol
        marked_text spelling
        .ifnblank symbol
        symbol = next_token
        .endif
        next_token .set next_token + 1
.endmacro

.macro statement_routine spelling, routine, symbol
        pushed routine
.endmacro

.macro function_routine spelling, routine, symbol
        pointed routine
.endmacro

; Programs and DOSes read these three tables.
        piece   fixed, $C0EA, $C0EA
keyword_names:
        statement_keywords keyword_name
        syntax_keywords keyword_name
        function_keywords keyword_name
        .byte 0

        piece   fixed, $C006, $C006
statements:
        statement_keywords statement_routine
functions:
        function_keywords function_routine
functions_by_token = functions - 2 * (FIRST_FUNCTION - FIRST_TOKEN)
