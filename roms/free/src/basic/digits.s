; Numbers to and from text.

MOST_DIGITS = 9                 ; 1.1 prints more with an exponent

; From the character in A, with the flags of this_char.
parse_decimal:
        jsr parse_digits
        cmp #'.'
        jeq missing_fraction
        cmp #'E'
        jeq refuse_exponent
        rts

; As many digits as there are, even none. A = the character after them.
parse_digits:
        jsr set_false
        jsr this_char
        bcs @done
@digit: and #$0F
        pha
        jsr value_to_left
        lda #10
        jsr set_byte
        jsr multiply
        jsr value_to_left
        pla
        jsr set_byte
        jsr add
        jsr next_char
        bcc @digit
@done:  rts

value_to_left:
        ldx #VALUE_SIZE - 1
:       lda value,x
        sta left_value,x
        dex
        bpl :-
        rts

parse_hex:
        jsr set_false
        jsr this_char
@digit: bcc :+
        cmp #'A'
        bcc @done
        cmp #'F' + 1
        bcs @done
        sbc #'A' - 10 - 1       ; the carry is clear
:       and #$0F
        ldx #4
:       asl value
        rol value+1
        jcs overflow_error
        dex
        bne :-
        ora value
        sta value
        jsr next_char
        jmp @digit
@done:  rts

; A number with an optional sign, as VAL, READ and INPUT take it. No digits make 0.
parse_signed:
        jsr this_char
        cmp #'#'
        bne :+
        jsr next_char
        jmp parse_hex
:       cmp #'-'
        beq :+
        cmp #'+'
        jne parse_decimal
        jsr next_char
        jmp parse_decimal
:       jsr next_char
        jsr parse_decimal
        jmp negate

; The number as a string in `digits`, after a space or a minus.
number_to_string:
        lda #' '
        bit value+3
        bpl :+
        jsr negate
        lda #'-'
:       pha
        jsr value_to_left
        lda #10
        jsr set_byte
        jsr separate_signs      ; work = 10
        ldx #DIGITS_SIZE
@digit: cpx #DIGITS_SIZE - MOST_DIGITS
        jeq missing_range
        jsr set_false
        jsr divide_unsigned
        lda value
        ora #'0'
        dex
        sta digits,x
        lda left_value
        ora left_value+1
        ora left_value+2
        ora left_value+3
        bne @digit
        pla
; Puts A before the digits that start at X, and makes them the value.
finish_digits:
        dex
        sta digits,x
        stx string_address
        lda #>digits
        sta string_address+1
        txa
        eor #$FF
        sec
        adc #DIGITS_SIZE
        jmp set_string_length

hex_to_string:
        ldx #DIGITS_SIZE
@digit: lda value
        and #$0F
        cmp #10
        bcc :+
        adc #'A' - '9' - 2      ; the carry is set
:       adc #'0'
        dex
        sta digits,x
        ldy #4
:       lsr value+1
        ror value
        dey
        bne :-
        lda value
        ora value+1
        bne @digit
        lda #'#'
        bne finish_digits
