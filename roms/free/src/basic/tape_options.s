; A file's name and options. The header is filled in for the BASIC program unless they say more.

        piece
parse_file:
        jsr evaluate_string
        ldy #0
:       cpy string_length
        beq :+
        lda (string_address),y
        sta wanted_name,y
        iny
        cpy #NAME_CAPACITY
        bne :-
:       lda #0
        sta wanted_name,y
        sta tape_slow
.if !BASIC_1_0
        ldx #verify_errors + 1 - tape_join
:       sta tape_join,x
        dex
        bpl :-
.endif
        sta file_autorun
        sta file_type
        lda #$FF                ; the header's spare bytes
        sta header
        sta header+HEADER_SIZE-2
        sta header+HEADER_SIZE-1
        copy16 file_start, program_start
        copy16 file_end, variables_start
:       jsr accept_comma
        bne :+
        jsr parse_option
        jmp :-
:       jsr this_char
        bne bad_option
        rts

parse_option:
        jsr this_char
        tax
        jsr next_char
        cpx #'A'
        beq @start
        cpx #'E'
        beq @end
        cpx #'S'
        bne :+
        stx tape_slow
        rts
:
.if !BASIC_1_0
        cpx #'J'
        bne :+
        stx tape_join
        rts
:       cpx #'V'
        bne :+
        stx tape_verify
        rts
:
.endif
        cpx #TOKEN_AUTO
        bne bad_option
        lda #AUTORUN
        sta file_autorun
        rts
@start: jsr @address
        copy16 file_start, integer
        rts
@end:   jsr @address
        copy16 file_end, integer
        rts
@address:
        lda #FILE_CODE
        sta file_type
        jmp evaluate_word

bad_option:
        jmp syntax_error
