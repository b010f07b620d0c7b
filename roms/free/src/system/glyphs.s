; CHAR: code, character set, mode. Draws below and to the right of the graphics cursor.

        piece
.proc draw_glyph
        row    = scratch
        column = scratch + 1
        bits   = scratch + 2

        take_draw_mode parameter3
        ldx #<parameter2
        lda #2
        jsr check_parameter
        ldx #<parameter1
        lda #DELETE + 1
        jsr check_parameter
        cmp #' '
        bcc @reject
        ldx graphics_x
        cpx #HIRES_WIDTH - CELL_WIDTH + 1
        bcs @reject
        ldx graphics_y
        cpx #HIRES_HEIGHT - GLYPH_ROWS + 1
        bcs @reject
        ldx parameter2
        stx source+1
        asl                     ; a set is 128 glyphs of 8 bytes
        .repeat 2
        asl
        rol source+1
        .endrepeat
        sta source
        lda source+1
        adc #>HIRES_CHARSETS
        sta source+1
        ldy #GLYPH_ROWS - 1
@row:   sty row
        lda (source),y
        sta bits
        ldx #CELL_WIDTH - 1
@pixel: stx column
        lsr bits
        bcc :+
        txa
        clc
        adc graphics_x
        tax
        lda row
        adc graphics_y
        jsr locate_pixel_at
        jsr plot_pixel
:       ldx column
        dex
        bpl @pixel
        ldy row
        dey
        bpl @row
        jmp locate_pixel
@reject:
        jmp reject_parameter
.endproc
