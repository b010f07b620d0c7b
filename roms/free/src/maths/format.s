; Numbers to text, in `digits`. X counts the characters.

SHOWN_DIGITS = 9
.if BASIC_1_0
NO_MINUS = 2                    ; prints as nothing, and PLOT shows it as green ink
.else
NO_MINUS = ' '
.endif

        piece
; The number, after a space or a minus, becomes a string.
number_to_string:
        jsr number_to_text
digits_to_string:
        set16 string_address, digits
        txa
        jmp set_string_length

        piece
; `integer` becomes a string such as #BB80.
hex_to_string:
        ldx #0
        lda #'#'
        jsr put_char
        ldy #4
@digit: lda #$10                ; falls into the carry after four bits
:       asl integer
        rol integer+1
        rol
        bcc :-
        bne :+
        cpx #1                  ; a leading zero, which 1.1 keeps if it is the last digit
.if BASIC_1_0
        beq @next
.else
        bne :+
        cpy #1
        bne @next
.endif
:       cmp #10
        bcc :+
        adc #'A' - '9' - 2      ; the carry is set
:       jsr put_digit
@next:  dey
        bne @digit
        jmp digits_to_string

        piece
; Ends it with a zero, and points A and Y at it.
number_to_text:
        ldx #1
        ldy #NO_MINUS
        jsr signum
        bpl :+
        ldy #'-'
:       sty digits
        tay
        bne :+
        jsr put_digit
        bne end_text
:       jsr find_figures
        ldx #1
        ldy power_of_ten
        iny
        cpy #SHOWN_DIGITS + 2   ; from .01 to 999999999
        bcs put_with_power
        dey
        bpl :+
        lda #'.'
        jsr put_char
        lda #0
        jsr put_digit
:       jsr put_figures
end_text:
        lda #0
        sta digits,x
        point_at digits
        rts

put_with_power:
        lda power_of_ten
        pha
        lda #1
        sta power_of_ten
        jsr put_figures
        lda #'E'
        jsr put_char
        ldy #'+'
        pla
        sec
        sbc #1
        bpl :+
        ldy #'-'
        eor #$FF
        clc
        adc #1
:       pha
        tya
        jsr put_char
        pla
        ldy #0
:       cmp #10
        bcc :+
        sbc #10
        iny
        bne :-
:       pha
        tya
        jsr put_digit
        pla
        jsr put_digit
        jmp end_text

        piece
; The figures, with a point after power_of_ten of them, and no zero at the end of a fraction.
put_figures:
        ldy #SHOWN_DIGITS
:       cpy power_of_ten
        beq :+
        lda figures-1,y
        bne :+
        dey
        bne :-
:       sty figure_count
        ldy #0
@figure:
        cpy power_of_ten
        bne :+
        lda #'.'
        jsr put_char
:       lda figures,y
        jsr put_digit
        iny
        cpy figure_count
        bne @figure
        rts

        piece
put_digit:
        clc
        adc #'0'
put_char:
        sta digits,x
        inx
        rts

        piece
; The value's size is 0.figures times ten to the power_of_ten. It is scaled ten by ten, after one
; large step for a fraction: any other order gives other last digits than 1.1's.
find_figures:
        lsr sign
        lda #SHOWN_DIGITS
        sta power_of_ten
        lda exponent
        cmp #EXPONENT_OF_ONE
        bcs @down
        lda #0
        sta power_of_ten
        point_at billion
        jsr multiply_stored
@down:  lda #<rounds_to_ten_digits
        jsr is_below
        bcs @up
        jsr divide_by_ten
        inc power_of_ten
        jmp @down
@up:    lda #<rounds_to_nine_digits
        jsr is_below
        bcc :+
        jsr times_ten
        dec power_of_ten
        jmp @up
:       jsr add_half
        jsr to_integer
        jmp to_figures

        piece
; Carry set if the value is below the constant at A.
is_below:
        jsr load_left_constant
        jsr compare_numbers
        .assert IS_GREATER = 1, error
        lsr
        rts

        piece
; The mantissa's bits, from the top, are doubled into the decimal figures.
to_figures:
        ldx #SHOWN_DIGITS
        lda #0
:       sta figures-1,x
        dex
        bne :-
        lda #32
        sta bytes_left
        lda #1
        sta figure_count
@bit:   asl mantissa+3
        rol mantissa+2
        rol mantissa+1
        rol mantissa
        ldx #SHOWN_DIGITS
        ldy figure_count
@figure:
        lda figures-1,x
        rol
        cmp #10
        bcc :+
        sbc #10
:       sta figures-1,x
        dex
        dey
        bne @figure
        bcc :+
        inc figures-1,x
        inc figure_count
:       dec bytes_left
        bne @bit
        rts
