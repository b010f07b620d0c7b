; Part one: a line of BASIC, and the code that paints the picture shown while part two loads.

.include "common.inc"

PROGRAM     = $0501
TOKEN_CLS   = $94
TOKEN_CLOAD = $B6
TOKEN_CALL  = $BF
PAINT       = $0520

        tape_file "DEMO", FILE_BASIC, PROGRAM
        .addr :+
        .word 10
        .byte TOKEN_CLS, ":", TOKEN_CALL, .sprintf("#%X:", PAINT), TOKEN_CLOAD, '"', "TUNE", '"', 0
:       .addr 0
        .res PAINT - *

        jsr clear_text
        jsr paint_sky
        lda #HIRES_MODE
        sta LAST_CELL
        jsr paint_shapes
        print caption
        rts

caption:
        text 8, CAPTION_ROW, CYAN, BLINKING, "Loading the tune ..."
        .byte 0

; With attributes, not spaces: the last row is drawn with the HIRES character set, which is unset.
clear_text:
        ldx #(TEXT_ROWS - FIRST_TEXT_ROW) * COLUMNS / 2
        lda #PAPER | BLACK
:       sta TEXT_SCREEN + FIRST_TEXT_ROW * COLUMNS - 1,x
        sta LAST_CELL - (TEXT_ROWS - FIRST_TEXT_ROW) * COLUMNS / 2,x
        dex
        bne :-
        rts

; Empties each line and colours it, on both sides of the cassette.
paint_sky:
        ldx #PICTURE_LINES - 1
@line:  txa
        jsr locate_line
        ldy #COLUMNS - 1
        lda #PAPER | BLACK
:       sta (cell),y
        lda #NO_PIXELS
        dey
        bne :-
        lda #WHITE
        cpx #STARS_END
        bcc :+
        lda #BLACK
        cpx #HORIZON
        bcc :+
        lda #CYAN
:       sta (cell),y
        ldy #SHELL_RIGHT + 1
        sta (cell),y
        lda sky,x
        ldy #1
        sta (cell),y
        ldy #SHELL_RIGHT
        sta (cell),y
        dex
        bpl @line
        lda #TEXT_MODE
        sta HIRES_SCREEN + PICTURE_LINES * COLUMNS - 1
        rts

        .include "screen.s"
        .include "shapes.s"
        .include "scene.s"
file_end:
