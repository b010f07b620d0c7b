; Comparing strings, and the operators that work on 16 bits.

        piece
; A = IS_LESS, IS_EQUAL or IS_GREATER: how left_value stands to the value.
compare_strings:
        ldy #0
@char:  cpy string_length
        beq @lengths
        cpy left_length
        beq @lengths
        lda (left_address),y
        cmp (string_address),y
        bne @differ
        iny
        bne @char
@lengths:
        lda left_length
        cmp string_length
        bne @differ
        lda #IS_EQUAL
        rts
@differ:
        jmp relation_from_carry

.macro bitwise operation
        jsr require_signed_words
        lda mantissa+2
        operation work+1
        tay
        lda mantissa+3
        operation work
        jmp set_signed
.endmacro

        piece
bitwise_and:
        bitwise and

        piece
bitwise_or:
        bitwise ora

        piece
bitwise_not:
        jsr require_signed_word
        jsr complement_mantissa
        ldy mantissa+2
        lda mantissa+3
        jmp set_signed

        piece
; The value goes to `work`, and the left side takes its place.
require_signed_words:
        jsr require_signed_word
        lda mantissa+3
        sta work
        lda mantissa+2
        sta work+1
        jsr left_to_value
        jmp require_signed_word
