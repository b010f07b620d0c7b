; GOTO, IF and ON. A line number may be any expression.

do_goto:
        jsr evaluate_line
; Leaves the text pointer on the zero that precedes the line at line_address.
go_to_line:
        copy16 text, line_address
        dec16 text
        lda #0
        sta current_line+1      ; no longer direct mode
        rts

do_if:  jsr evaluate
        jsr this_char
        cmp #TOKEN_GOTO
        beq :+
        lda #TOKEN_THEN
        jsr expect
:       jsr is_false
        beq @find_else
@branch:
        lda #1
        sta else_allowed
        jsr this_char
        bcc do_goto
        jmp execute
@find_else:                     ; an ELSE after another THEN is not ours
        ldy #0
:       lda (text),y
        beq @done
        cmp #TOKEN_THEN
        jeq skip_line
        pha
        jsr step_over
        pla
        cmp #TOKEN_ELSE
        bne :-
        beq @branch
@done:  rts

do_on:  jsr evaluate_byte
        stx counter
        jsr this_char
        pha
        cmp #TOKEN_GOTO
        beq @choice
        cmp #TOKEN_GOSUB
        jne syntax_error
@choice:
        jsr next_char
        dec counter
        beq @chosen
        jsr parse_line_number   ; as on 1.1, only the chosen one may be an expression
        cmp #','
        beq @choice
        pla
        rts
@chosen:
        pla
        cmp #TOKEN_GOTO
        jeq do_goto
        jmp do_gosub
