; Reading the program text.

        piece
; What a cold start copies to next_char, which moves on, and this_char, which does not. They give
; A = the first character at or after the text pointer that is not a space, and keep X and Y.
fetch_routine:
        inc16 text
        .assert * - fetch_routine = this_char - next_char, error
        lda PROGRAM_ADDRESS     ; the operand is the text pointer
        cmp #' '
        beq fetch_routine
        jsr CLASSIFY_ENTRY
        rts
FETCH_SIZE = * - fetch_routine

        piece
; Z set if A ends a statement, carry clear if it is a digit.
classify_char:
        cmp #'0'
        bcc @low
        cmp #TOKEN_ELSE
        beq @done
        cmp #'9' + 1            ; which is the colon
@done:  rts
@low:   cmp #APOSTROPHE
        beq @done
        cmp #0
        rts

        piece
; Carry clear if A is a digit; Z set if it is a colon.
is_digit:
        cmp #'0'
        bcs :+
        sec
        rts
:       cmp #'9' + 1
        rts

        piece
; Carry set if A is a capital letter.
is_letter:
        cmp #'Z' + 1
        bcc :+
        clc
        rts
:       cmp #'A'
        rts

        piece   fixed, $D05F, $CFD3
expect_close:
        lda #')'
        skip_two_bytes
expect_open:
        lda #'('
        skip_two_bytes
expect_comma:
        lda #','
; Steps over the character A, which must be there.
expect: sta terminator
        jsr this_char
        cmp terminator
        beq :+
entry_syntax_error:
        jmp syntax_error
:       jmp next_char

        piece
accept_comma:
        lda #','
; Steps over the character A if it is there: Z set if so.
accept: sta terminator
        jsr this_char
        cmp terminator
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
; By Y bytes. A = X.
advance_text:
        tya
        add_a_to text
        txa
        rts
