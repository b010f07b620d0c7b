; Functions that give numbers. Each starts at its opening bracket.

number_argument:
        jsr evaluate_bracket
        jmp require_number

word_argument:
        jsr evaluate_bracket
        jmp require_word

string_argument:
        jsr evaluate_bracket
        jmp require_string

fn_abs: jsr number_argument
        jmp make_positive

fn_sgn: jsr number_argument
        jsr is_false
        beq :+
        bit value+3
        jmi set_true
        lda #1
:       jmp set_byte

; Counts garbage as used unless the statement has no string in hand.
fn_fre: jsr evaluate_bracket
        jmp free_bytes

fn_peek:
        jsr word_argument
        ldy #0
        lda (integer),y
        jmp set_byte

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

fn_len: jsr string_argument
        lda string_length
        jmp set_byte

fn_asc: jsr string_argument
        lda string_length
        jeq illegal_quantity_error
        ldy #0
        lda (string_address),y
        jmp set_byte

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
