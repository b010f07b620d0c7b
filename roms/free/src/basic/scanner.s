; Reading the program text.

; Moves on, then as this_char.
next_char:
        inc16 text
; A = the first character at or after the text pointer that is not a space.
; Z set if it ends a statement, carry clear if it is a digit. Keeps X and Y.
this_char:
        stx saved_x
        ldx #0
        lda (text,x)
        ldx saved_x
        cmp #' '
        beq next_char
        cmp #TOKEN_ELSE
        beq @done
        cmp #APOSTROPHE
        beq @done
        cmp #0
        bne is_digit
@done:  rts

; Carry clear if A is a digit; Z set if it is a colon.
is_digit:
        cmp #'0'
        bcs :+
        sec
        rts
:       cmp #'9' + 1
        rts

; Carry set if A is a capital letter.
is_letter:
        cmp #'Z' + 1
        bcc :+
        clc
        rts
:       cmp #'A'
        rts

expect_open:
        lda #'('
        bne expect
expect_close:
        lda #')'
        bne expect
expect_comma:
        lda #','
; Steps over the character A, which must be there.
expect: sta terminator
        jsr this_char
        cmp terminator
        beq next_char
        jmp syntax_error

; Steps over a comma if there is one: Z set if so.
accept_comma:
        jsr this_char
        cmp #','
        bne :+
        jsr next_char
        lda #0
:       rts

skip_line:
        lda #0
        beq :+
skip_statement:
        lda #':'
:       sta terminator
        ldy #0
@char:  lda (text),y
        beq @done
        cmp terminator
        beq @done
        jsr step_over
        jmp @char
@done:  rts

; Steps over the character in A, or the whole string if it is a quote. Y = 0.
step_over:
        cmp #QUOTE
        bne @step
:       jsr @step
        lda (text),y
        beq @done
        cmp #QUOTE
        bne :-
@step:  inc16 text
@done:  rts
