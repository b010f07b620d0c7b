; Moving numbers between memory and the registers of page 0.
;
; In memory a number is an exponent and four bytes of mantissa, whose top bit is always 1 and so
; holds the sign. A register has the sign in a byte of its own, and eight more bits in a guard
; byte. An exponent of 0 is zero, whatever the rest holds.

        piece
load_constant:
        ldy #>constants
; These take the number's address in A (low) and Y (high).
load_value:
        ldx #value
        bne load_register
load_left_constant:
        ldy #>constants
load_left:
        ldx #left_value
load_register:
        sta pointer
        sty pointer+1
        ldy #NUMBER_SIZE - 1
        .repeat 3, index
        lda (pointer),y
        sta MANTISSA+3-index,x
        dey
        .endrepeat
        lda (pointer),y
        sta SIGN,x
        ora #$80
        sta MANTISSA,x
        dey
        sty GUARD,x
        lda (pointer),y
        sta EXPONENT,x
        rts

        piece
; Rounds the value, and stores it at A and Y.
store_value:
        sta pointer
        sty pointer+1
store_at_pointer:
        jsr round
        ldy #NUMBER_SIZE - 1
:       lda value,y
        sta (pointer),y
        dey
        bpl :-
        bit sign
        bmi :+
        ldy #MANTISSA
        lda mantissa
        and #$7F
        sta (pointer),y
:       rts

        piece
left_to_value:
        ldx #left_value
; The names with an X or a Y take the other register's address there.
copy_x_to_value:
        ldy #value
        bne copy_register
copy_x_to_left:
        ldy #left_value
        bne copy_register
round_to_left:
        ldy #left_value
round_to_y:
        jsr round
copy_to_y:
        ldx #value
copy_register:
        .repeat REGISTER_SIZE, index
        lda index,x
        sta index,y
        .endrepeat
        rts

        piece
; To the nearest number that memory can hold. Keeps Y.
round:  lda guard
        asl
        lda #0
        sta guard
        bcc @done
        lda exponent
        beq @done
        jsr increment_mantissa
        bne @done
        ror mantissa            ; the carry is still set
        jmp double
@done:  rts

        piece
set_zero:
        lda #0
        sta exponent
        sta sign
        rts

        piece
negate: lda exponent
        beq :+
        lda sign
        eor #$FF
        sta sign
:       rts
