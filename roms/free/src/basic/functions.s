; Functions that give numbers. Each starts at its opening bracket.

        piece
number_argument:
        jsr evaluate_bracket
        jmp require_number

        piece
word_argument:
        jsr evaluate_bracket
        jmp require_word

        piece
string_argument:
        jsr evaluate_bracket
        jmp require_string

        piece
fn_abs: jsr number_argument
absolute:
        lda #0
        sta sign
        rts

        piece
fn_int: jsr number_argument
        jmp floor

        piece
fn_sgn: jsr number_argument
set_signum:
        jsr signum
        jmp set_signed_byte

        piece
fn_usr: jsr evaluate_bracket
        jsr usr_jump
        jmp require_number

        piece
fn_ampersand:
        jsr evaluate_bracket
        jsr ampersand_jump
        jmp require_number

        piece
; A string that waits on the stack must not move, so then garbage counts as used.
fn_fre: jsr evaluate_bracket
        lda held_strings
        bne :+
        jsr collect_strings
:       jmp free_bytes

        piece
fn_peek:
        jsr word_argument
        ldy #0
        lda (integer),y
        jmp set_byte

        piece
fn_deek:
        jsr word_argument
        ldy #1
        lda (integer),y
        pha
        dey
        lda (integer),y
        tax
        pla
        tay
        txa
        jmp set_unsigned

        piece
fn_len: jsr string_argument
        lda string_length
        jmp set_byte

        piece
fn_asc: jsr string_argument
        lda string_length
        jeq illegal_quantity_error
        ldy #0
        lda (string_address),y
        jmp set_byte

        piece
fn_val: jsr string_argument
        lda #1
        jsr allocate
        lda #0
        tay
        sta (scratch_start),y   ; ends the copy that comes before it
        jsr keep_string
        push16 text
        copy16 text, string_address
        jsr parse_signed
        pull16 text
        rts
