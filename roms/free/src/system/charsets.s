; Builds the two character sets in RAM.

        piece
make_charsets:
        ldx #0
@mosaic:
        txa
        pha
        jsr make_mosaic
        pla
        tax
        inx
        cpx #MOSAIC_COUNT
        bne @mosaic
load_font:
        set16 destination, TEXT_CHARSETS + FIRST_GLYPH
        set16 source, font
        ldx #<FONT_SIZE
        lda #>FONT_SIZE
        jmp copy_memory

; Mosaic A is 2 by 3 blocks, one bit each from the top left.
make_mosaic:
        sta source
        ldx #>(TEXT_CHARSETS + ALTERNATE_SET + FIRST_GLYPH)
        asl
        asl
        asl
        sta destination
        bcc :+
        inx
:       stx destination+1
        ldy #0
@row:   lda source
        and #%11
        tax
        lda @blocks,x
        sta (destination),y
        iny
        cpy #3
        beq @next_blocks
        cpy #5
        bne :+
@next_blocks:
        lsr source
        lsr source
:       cpy #GLYPH_ROWS
        bne @row
        rts
@blocks: .byte %000000, %111000, %000111, %111111

; 1.1's block copier, for the one block that programs ask of it: the font.
COPY_FONT = 5
copy_system_block:
        cpx #COPY_FONT
        beq load_font
        jmp missing_entry
