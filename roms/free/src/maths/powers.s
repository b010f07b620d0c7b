; LN, LOG, EXP, SQR and ^.

HALF_ROOT_TWO = $B5             ; the top byte of its mantissa

        piece
common_logarithm:
        jsr logarithm
        lda #<log_e
        jmp multiply_constant

        piece
; With x = m * 2^k and m near 1, a series in (m - 1) / (m + 1) gives ln m.
logarithm:
        jsr round
        jsr signum
        beq @bad
        bpl :+
@bad:   jmp illegal_quantity_error
:       ldx #EXPONENT_BIAS
        lda mantissa
        cmp #HALF_ROOT_TWO
        bcs :+
        inx
:       lda exponent
        stx exponent
        sec
        sbc exponent
        pha                     ; k
        ldy #argument
        jsr copy_to_y
        lda #<one
        jsr add_constant
        ldy #factor
        jsr copy_to_y
        jsr set_true
        ldx #argument
        jsr add_x
        jsr round_to_left
        ldx #factor
        jsr copy_x_to_value
        jsr divide
        lda #<ln_terms
        jsr odd_polynomial
        ldy #argument
        jsr copy_to_y
        pla
        jsr set_signed_byte
        jsr negate
        lda #<doubling
        sta term
        jmp remove_periods

        piece
add_x:  jsr copy_x_to_left
        jmp add

        piece
; With x = r + k ln 2 and r small, e^x = e^r * 2^k.
exponential:
        lda #<doubling
        jsr count_nearest_periods
        lda exponent
        cmp #EXPONENT_BIAS + 8  ; k is beyond a signed byte
        bcc :+
        bit sign
        jmi set_zero
        jmp overflow_error
:       jsr remove_periods
        lda #<exp_terms
        jsr polynomial
        lda whole_byte
        jmp add_to_exponent

        piece
; By logarithms, and then a step of Newton's method, which makes the root of a square exact.
square_root:
        ldy #kept
        jsr round_to_y
        lda exponent
        beq @done
        jsr logarithm
        lda #<half
        jsr multiply_constant
        jsr exponential
        ldy #argument
        jsr round_to_y
        jsr divide_kept
        ldx #argument
        jsr add_x
        dec exponent
@done:  jmp round

        piece
power_stored:
        jsr load_value
; left_value ^ value, by logarithms. A whole power of a whole number is made whole.
power:  ldy #kept
        jsr round_to_y
        lda exponent
        bne :+
        lda #<one
        jmp load_constant
:       lda left_exponent
        jeq set_zero
        ldx #left_value
        ldy #argument
        jsr copy_register
        jsr test_whole
        sta has_fraction
        asl argument+SIGN
        bcc @positive
        tax
        jne illegal_quantity_error
        lsr whole_byte
@positive:
        php                     ; the carry is set for a negative result
        ldx #argument
        jsr copy_x_to_value
        lsr sign
        jsr test_whole
        ora has_fraction
        sta has_fraction
        jsr left_to_value
        jsr logarithm
        ldx #kept
        jsr multiply_x
        jsr exponential
        lda has_fraction
        bne :+
        bit kept+SIGN
        bmi :+
        jsr add_half
        jsr floor
:       plp
        jcs negate
        rts

        piece
; A = 0 if the value is whole. It moves to left_value.
test_whole:
        jsr round_to_left
        jsr floor
        jsr compare_numbers
        eor #IS_EQUAL
        rts
