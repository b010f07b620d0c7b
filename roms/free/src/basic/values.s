; Checking values, and making them from bytes and words.

evaluate_number:
        jsr evaluate
require_number:
        bit value_type
        jmi type_mismatch_error
        rts

evaluate_string:
        jsr evaluate
require_string:
        bit value_type
        jpl type_mismatch_error
        rts

evaluate_next_byte:
        jsr expect_comma
; X = a number from 0 to 255, with its flags.
evaluate_byte:
        jsr evaluate
require_byte:
        jsr require_number
        lda value+1
        ora value+2
        ora value+3
        bne out_of_range
        ldx value
        rts

; `integer` = a number from 0 to 65535.
evaluate_word:
        jsr evaluate
require_word:
        jsr require_number
        lda value+2
        ora value+3
        bne out_of_range
        copy16 integer, value
        rts

require_signed_word:
        ldx #value
; The number at X of page 0 must be from -32768 to 32767.
require_signed_word_at:
        lda 1,x
        jsr sign_byte
        cmp 2,x
        bne out_of_range
        cmp 3,x
        bne out_of_range
        rts

out_of_range:
        jmp illegal_quantity_error

; A = $FF if it was negative, or else 0.
sign_byte:
        asl
        lda #0
        adc #$FF
        eor #$FF
        rts

set_true:
        lda #$FF
        tay
; A is the low byte and Y the high.
set_signed:
        sta value
        tya
        jsr sign_byte
        jmp set_high_bytes

set_false:
        lda #0
set_byte:
        ldy #0
set_unsigned:
        sta value
        lda #0
set_high_bytes:
        sty value+1
        sta value+2
        sta value+3
        lda #TYPE_NUMBER
        sta value_type
        rts

; Z set for 0 and for the empty string.
is_false:
        lda value
        bit value_type
        bmi :+
        ora value+1
        ora value+2
        ora value+3
:       cmp #0
        rts
