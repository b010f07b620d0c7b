; Evaluating to a type or a range.

        piece
evaluate_number:
        jsr evaluate
require_number:
        bit value_type
        jmi type_mismatch_error
        rts

        piece
evaluate_string:
        jsr evaluate
require_string:
        bit value_type
        jpl type_mismatch_error
        rts

        piece
evaluate_next_byte:
        jsr expect_comma
; X = a number from 0 to 255; A and the flags are those of this_char.
evaluate_byte:
        jsr evaluate
require_byte:
        jsr require_unsigned
        lda mantissa+2
        jne illegal_quantity_error
        ldx mantissa+3
        jmp this_char

        piece
; `integer` = a number from 0 to 65535. Its high byte is in A too, and its low byte in Y.
evaluate_word:
        jsr evaluate
require_word:
        jsr require_unsigned
take_word:
        ldy mantissa+3
        lda mantissa+2
        sty integer
        sta integer+1
        rts

        piece
require_unsigned:
        jsr require_small
        bit sign
        jmi illegal_quantity_error
        rts

        piece
; The value must be under 65536 either way. It is left as to_integer leaves it.
require_small:
        bit value_type
        jmi type_mismatch_error
        lda exponent
        cmp #WORD_EXPONENT + 1
        jcs illegal_quantity_error
        keep_pace 150
        jmp to_integer

        piece
; The same, from -32768 to 32767.
require_signed_word:
        jsr require_small
        lda mantissa+2
        eor sign
        jmi illegal_quantity_error
        rts
