; DEF FN and FN. A function's cell holds the address of its text and of its variable.

do_def: cmp #TOKEN_FN
        jne unsupported         ; DEF USR
        jsr refuse_direct_mode
        jsr next_char
        jsr parse_function_name
        jsr find_or_make_variable
        copy16 target, variable
        jsr expect_open
        jsr parse_plain_name
        jsr find_or_make_variable
        jsr expect_close
        lda #TOKEN_EQUAL
        jsr expect
        copy16 value, text
        copy16 value+2, variable
        ldy #VALUE_SIZE - 1
        jsr store_value
        jmp skip_statement

parse_function_name:
        jsr parse_plain_name
        lda name
        ora #KIND_BIT
        sta name
        rts

parse_plain_name:
        jsr parse_name
        bit name+1
        jmi type_mismatch_error
        rts

call_function:
        jsr parse_function_name
        jsr find_variable
        jcc undefined_function_error
        push16 variable
        jsr number_argument
        pull16 pointer
        push16 text
        ldy #VALUE_SIZE - 1
:       lda (pointer),y
        sta work,y
        dey
        bpl :-
        copy16 text, work
        ldy #VALUE_SIZE - 1
:       lda (work+2),y          ; the variable gets its own value back afterwards
        pha
        lda value,y
        sta (work+2),y
        dey
        bpl :-
        push16 work+2
        jsr evaluate_number
        jsr this_char
        jne syntax_error
        pull16 pointer
        ldy #0
:       pla
        sta (pointer),y
        iny
        cpy #VALUE_SIZE
        bne :-
        pull16 text
        rts
