; Text and pixels, for both parts.

; Shows the list of texts at A (low) and Y (high).
print_list:
        sta list
        sty list+1
@entry: jsr next_in_list
        beq @done
        tax
        jsr next_in_list
        sta cell
        jsr next_in_list
        sta cell+1
:       jsr next_in_list
        sta (cell),y
        inc cell
        bne :+
        inc cell+1
:       dex
        bne :--
        beq @entry
@done:  rts

; A = the list's next byte, with its flags; Y = 0.
next_in_list:
        ldy #0
        lda (list),y
        inc list
        bne :+
        inc list+1
:       ora #0
        rts

; Points `cell` at line A of the picture. Keeps X and Y.
locate_line:
        sta cell
        lda #0
        sta cell+1
        lda cell                ; (line * 4 + line) * 8
        asl
        asl
        rol cell+1
        adc cell
        bcc :+
        inc cell+1
:       .repeat 3
        asl
        rol cell+1
        .endrepeat
        sta cell
        lda cell+1
        adc #>HIRES_SCREEN
        sta cell+1
        rts

; Y = the column and A = the bit of pixel A of a line.
locate_pixel:
        ldy #$FF
        sec
:       iny
        sbc #CELL_WIDTH
        bcs :-
        tax
        lda @bits + CELL_WIDTH - $100,x
        rts
@bits:  .repeat CELL_WIDTH, pixel
        .byte LEFT_PIXEL >> pixel
        .endrepeat
