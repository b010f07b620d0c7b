; Builds the two character sets in RAM.

        piece
make_mosaics:
        ldx #MOSAIC_COUNT - 1
:       txa
        pha
        jsr make_mosaic
        pla
        tax
        dex
        bpl :-
        rts

        piece
make_charsets:
        jsr make_mosaics
load_font:
        set16 destination, TEXT_CHARSETS + FIRST_GLYPH
        set16 source, font
        ldx #<FONT_SIZE
        lda #>FONT_SIZE
        jmp copy_memory

        piece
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

COPY_FONT = 5
COPY_TO_HIRES = 11
COPY_TO_TEXT = 17

        piece
; The originals' block copier. X says which of four blocks.
copy_system_block:
        cpx #COPY_FONT
        jeq load_font
        cpx #COPY_TO_HIRES
        jeq move_charsets_to_hires
        cpx #COPY_TO_TEXT
        jeq move_charsets_to_text
        jmp clear_bitmap
