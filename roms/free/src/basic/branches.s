; GOTO, IF and ON. A line number may be any expression.

        piece
rewind_text:
        copy16 line_address, program_start
        jmp go_to_line

        piece
do_goto:
        jsr evaluate_line
; Leaves the text pointer on the zero that precedes the line at line_address.
go_to_line:
        copy16 text, line_address
        dec16 text
        lda #0
        sta current_line+1      ; no longer direct mode
        rts

        piece
do_if:  jsr evaluate
after_condition:
        jsr this_char
        cmp #TOKEN_GOTO
        beq :+
        cmp #TOKEN_THEN
        jne syntax_error
        jsr next_char
:       lda exponent            ; or the length of a string
        beq @find_else
@branch:
        lda #1
        sta else_allowed
        jmp take_branch
@find_else:                     ; an ELSE after another THEN is not ours
        lda #TOKEN_THEN
        ldx #TOKEN_ELSE
        jsr skip_to_either
        cmp #TOKEN_ELSE
        jne skip_line
        jsr next_char
        jmp @branch

        piece   fixed, $CA88, $CA56 ; a DOS that has patched the fetch knows a statement by this caller
take_branch:
        jsr this_char
        jcc do_goto
        jmp execute

        piece
do_on:  jsr evaluate_byte
        stx counter
        jsr this_char
        pha
        cmp #TOKEN_GOTO
        beq @choice
        cmp #TOKEN_GOSUB
        jne syntax_error
@choice:
        dec counter
        beq @chosen
:       jsr next_char           ; as on 1.1, only the chosen one may be an expression
        bcc :-
        cmp #','
        beq @choice
        pla
        rts
@chosen:
        jsr next_char
        pla
        cmp #TOKEN_GOTO
        jeq do_goto
        jmp do_gosub
