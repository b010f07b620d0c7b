; DEF USR, DEF FN and FN. A function's cell holds the address of its text, that of its variable,
; and the first character of its text.

        piece
do_def: cmp #TOKEN_USR
        bne :+
        jsr next_char
        lda #TOKEN_EQUAL
        jsr expect
        jsr evaluate_word
        sty usr_jump+1
        sta usr_jump+2
        rts
:       lda #TOKEN_FN
        jsr expect
        jsr refuse_direct_mode
        jsr parse_function_name
        jsr find_or_make_variable
        copy16 target, variable
        jsr expect_open
        jsr parse_plain_name
        jsr find_or_make_variable
        jsr expect_close
        lda #TOKEN_EQUAL
        jsr expect
        sta value+4
        copy16 value, text
        copy16 value+2, variable
        ldy #NUMBER_CELL - 1
        jsr store_bytes
        jmp skip_statement

        piece
parse_function_name:
        jsr parse_plain_name
        lda name
        ora #KIND_BIT
        sta name
        rts

        piece
parse_plain_name:
        jsr parse_name
        bit name+1
        jmi type_mismatch_error
        rts

        piece
call_function:
        jsr parse_function_name
        jsr find_variable
        jcc undefined_function_error
        push16 variable
        jsr evaluate_bracket
        jsr require_number
        pull16 pointer
        push16 text
        ldy #3
:       lda (pointer),y
        sta work,y
        dey
        bpl :-
        copy16 text, work
        ldy #NUMBER_CELL - 1
:       lda (work+2),y          ; the variable gets its own value back afterwards
        pha
        dey
        bpl :-
        push16 work+2
        ldy work+3
        jsr store_value
        jsr evaluate_number
        jsr this_char
        jne syntax_error
        pull16 pointer
        ldy #0
:       pla
        sta (pointer),y
        iny
        cpy #NUMBER_CELL
        bne :-
        pull16 text
        rts
