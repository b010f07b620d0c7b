; Numbers from text.

LARGEST_POWER = 100             ; no larger power of ten can matter

        piece
; A number with an optional sign, as VAL, READ and INPUT take it. No digits make 0.
parse_signed:
        jsr this_char
        cmp #'#'
        bne :+
        jsr next_char
        jmp parse_hex
:       jsr parse_sign
        php
        jsr parse_decimal
        plp
        jeq negate
        rts

        piece
; Steps over the sign in A if it is one, typed or as a token. Z set for a minus.
parse_sign:
        cmp #'-'
        beq @step
        cmp #TOKEN_MINUS
        beq @step
        cmp #'+'
        beq :+
        cmp #TOKEN_PLUS
        bne @done
:       tax
@step:  php
        jsr next_char
        plp
@done:  rts

        piece
; The digits make a whole number, which is then scaled ten by ten. 1.1's results show that order.
parse_decimal:
        jsr set_zero
        sta value_type
        sta power_of_ten
        sta in_fraction
        jsr this_char
@char:  bcs @other
        and #$0F
        pha
        lda power_of_ten
        adc in_fraction
        sta power_of_ten
        jsr times_ten
        jsr round_to_left
        pla
        jsr set_byte
        jsr add
@next:  jsr next_char
        jmp @char
@other: ldx in_fraction
        bne :+
        dec in_fraction
        cmp #'.'
        beq @next
:       cmp #'E'
        bne @scale
        jsr parse_power
@scale: lda power_of_ten
        beq @done
        bmi :+
        jsr times_ten
        dec power_of_ten
        bpl @scale
:       jsr divide_by_ten
        inc power_of_ten
        bmi :-
@done:  rts

        piece
; Adds what follows the E to power_of_ten.
parse_power:
        jsr next_char
        jsr parse_sign
        php
        jsr parse_integer
        lda #LARGEST_POWER
        ldx integer+1
        bne :+
        cmp integer
        bcc :+
        lda integer
:       plp
        clc
        bne :+
        eor #$FF
        sec
:       adc power_of_ten
        bvc :+
        lda #$80
:       sta power_of_ten
        rts

        piece
; `integer` = the digits at the text pointer, 0 if there are none.
parse_integer:
        jsr this_char
        ldx #0
        ldy #0
@digit: stx integer
        sty integer+1
        bcc :+
        rts
:       and #$0F
        tax
        ldy #0
        lda #10
        sta bytes_left
:       txa
        adc integer
        tax
        tya
        adc integer+1
        tay
        jcs syntax_error
        dec bytes_left
        bne :-
        jsr next_char
        jmp @digit

        piece
parse_hex:
        ldy #0
        sty work
        sty work+1
        jsr this_char
@digit: bcc :+
        cmp #'A'
        bcc @done
        cmp #'F' + 1
        bcs @done
        sbc #'A' - 10 - 1       ; the carry is clear
:       and #$0F
        ldx #4
:       asl work
        rol work+1
        jcs overflow_error
        dex
        bne :-
        ora work
        sta work
        jsr next_char
        jmp @digit
@done:  lda work
        ldy work+1
        jmp set_unsigned
