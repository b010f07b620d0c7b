; Reading the program text.

        piece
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
        cmp #'0'
        bcc @low
        cmp #TOKEN_ELSE
        beq @done
        cmp #'9' + 1            ; which is the colon
@done:  rts
@low:   cmp #' '
        beq next_char
        cmp #APOSTROPHE
        beq @done
        cmp #0
        rts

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

        piece
; Steps over a comma if there is one: Z set if so.
accept_comma:
        jsr this_char
        cmp #','
        bne :+
        jsr next_char
        lda #0
:       rts

        piece
skip_line:
        lda #0
        beq skip_to
skip_statement:
        lda #':'
; Moves to the end of the line, or to the first A that is not in a string. A = what is there.
skip_to:
        tax
; The same, for the first A or X.
skip_to_either:
        sta terminator
        stx saved_x
        ldy #$FF
@char:  iny
        lda (text),y
        beq @done
        cmp terminator
        beq @done
        cmp saved_x
        beq @done
        cmp #QUOTE
        bne @char
:       iny
        lda (text),y
        beq @done
        cmp #QUOTE
        bne :-
        beq @char
@done:  tax
        tya
        add_a_to text
        txa
        rts
