; Comparisons, and the operators that work on 16 bits.

; A = IS_LESS, IS_EQUAL or IS_GREATER: how left_value stands to value.
compare_numbers:
        ldx #VALUE_SIZE - 1
        lda left_value+3
        eor value+3
        bpl @byte
        lda value+3             ; the signs differ
        asl
        jmp relation_from_carry
@byte:  lda left_value,x
        cmp value,x
        bne relation_from_carry
        dex
        bpl @byte
relation_equal:
        lda #IS_EQUAL
        rts

relation_to_zero:
        jsr is_false
        beq relation_equal
        lda #$7F
        cmp value+3
relation_from_carry:
        lda #IS_GREATER
        bcs :+
        lda #IS_LESS
:       rts

compare_strings:
        ldy #0
@char:  cpy string_length
        beq @lengths
        cpy left_length
        beq @lengths
        lda (left_address),y
        cmp (string_address),y
        bne relation_from_carry
        iny
        bne @char
@lengths:
        lda left_length
        cmp string_length
        beq relation_equal
        bne relation_from_carry

.macro bitwise operation
        jsr require_signed_words
        lda value+1
        operation left_value+1
        tay
        lda value
        operation left_value
        jmp set_signed
.endmacro

bitwise_and: bitwise and
bitwise_or:  bitwise ora

bitwise_not:
        jsr require_signed_word
        lda value+1
        eor #$FF
        tay
        lda value
        eor #$FF
        jmp set_signed

require_signed_words:
        ldx #left_value
        jsr require_signed_word_at
        jmp require_signed_word
