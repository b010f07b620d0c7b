; SIN, COS, TAN and ATN.

EXPONENT_OF_ONE = EXPONENT_BIAS + 1

        piece
; With n whole half-turns in x, cos x is the sine of what is past n + 1/2, negated for an even n.
cosine: lda #<half_turn
        jsr count_periods
        jsr floor
        inc whole_byte
        jsr add_half
        jmp sine_of_remainder

        piece
sine:   lda #<half_turn
        jsr count_nearest_periods
sine_of_remainder:
        jsr remove_periods
        lda exponent
        cmp #EXPONENT_OF_ONE + 1
        jcs set_zero            ; so large an angle has no digits left below a turn
        lda #<sine_terms
        jsr odd_polynomial
        jsr round
        lda exponent
        cmp #EXPONENT_OF_ONE
        bcc :+
        lda #0                  ; never more than 1
        sta mantissa+3
:       lsr whole_byte
        jcs negate
        rts

        piece
tangent:
        ldy #kept
        jsr copy_to_y
        jsr sine
        jsr round_to_left
        ldx #kept
        jsr copy_x_to_value
        ldx #left_value
        ldy #kept
        jsr copy_register
        jsr cosine
divide_kept:
        ldx #kept
        jsr copy_x_to_left
        jmp divide

        piece
; Above 1 it is a right angle less that of the reciprocal.
arctangent:
        lda exponent
        cmp #EXPONENT_OF_ONE
        bcc @series
        lda #<one
        jsr load_left_constant
        jsr divide
        jsr @series
        lda #<right_angle
        jsr load_left_constant
        lda sign
        sta left_sign
        jmp subtract
@series:
        lda #<arctan_terms
        jmp odd_polynomial

        piece
fn_pi:  jsr set_false
        lda #<pi
        jmp load_constant
