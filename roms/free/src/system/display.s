; TEXT, HIRES and LORES, and the character sets that move with them.

HIRES_TEXT_ROWS = 3
FONT_SIZE       = 96 * GLYPH_ROWS
FIRST_GLYPH     = ' ' * GLYPH_ROWS
MOSAIC_COUNT    = 64

        piece
text_mode:
        lda hires_on
        beq :+
leave_hires_screen:
        php
        sei
        lda #ATTR_TEXT_50HZ
        sta LAST_CELL
        jsr move_charsets_to_text ; lasts over a frame, so the ULA sees the attribute
        jsr open_text_screen
        plp
:       rts

        piece
open_text_screen:
        lda #0
        sta hires_on
        lda memory_mode
        and #<~MODE_HIRES
        sta memory_mode
        ldx #COLUMNS - 1
        lda #' '
:       sta TEXT_SCREEN,x
        dex
        bpl :-
        jsr show_caps
        ldx #text_window - windows
open_window:
        lda console_flags
        ora #CURSOR_ON
        sta console_flags
        ldy #0
:       lda windows,x
        sta window_shape,y
        inx
        iny
        cpy #hires_window - text_window
        bne :-
        jsr cursor_home
        ldx #CLEAR_SCREEN
        jsr print_jump
        jmp hide_cursor         ; or it would stay on the screen of a game that stops the interrupt

.if BASIC_1_0
window_shape = window_base
.macro window rows
        .addr LAST_CELL + 1 - (rows + 1) * COLUMNS
        .byte rows
.endmacro
.else
window_shape = window_second
.macro window rows
        .addr LAST_CELL + 1 - (rows - 1) * COLUMNS, LAST_CELL + 1 - rows * COLUMNS
        .word (rows - 1) * COLUMNS
        .byte rows
.endmacro
.endif

        piece
windows:
text_window:  window (TEXT_ROWS - 1)
hires_window: window HIRES_TEXT_ROWS

        piece
hires_mode:
        lda memory_mode
        and #MODE_RELEASED
        jeq wrong_display_error
        lda #MODE_RELEASED | MODE_HIRES
        sta memory_mode
open_hires_screen:
        php
        sei
        lda hires_on
        bne :+
        jsr move_charsets_to_hires
:       ldx #hires_window - windows
        jsr open_window
        lda #ATTR_HIRES_50HZ
        sta LAST_CELL
        jsr clear_bitmap
        lda #' '
        sta LAST_CELL
        ldx #1
        stx hires_on
        dex
        stx graphics_x
        stx graphics_y
        dex
        stx pattern
        jsr locate_cursor
        plp
        rts

        piece
; X = its rows. Clears Z.
point_at_bitmap:
        set16 destination, HIRES_SCREEN
        ldx #HIRES_HEIGHT
        rts

        piece
clear_bitmap:
        jsr point_at_bitmap
@row:   ldy #COLUMNS - 1
        lda #NO_PIXELS
:       sta (destination),y
        jsr ignore_code         ; for 1.1's pace
        dey
        bpl :-
        jsr next_destination_row
        bne @row
        rts

        piece
; Also counts X down.
next_destination_row:
        lda #COLUMNS
        add_a_to destination
        dex
        rts

        piece
move_charsets_to_text:
        lda #>HIRES_CHARSETS
        ldy #>TEXT_CHARSETS
        bne :+
move_charsets_to_hires:
        lda #>TEXT_CHARSETS
        ldy #>HIRES_CHARSETS
:       ldx #0
        stx source
        sta source+1
        stx destination
        sty destination+1
        ldx #<CHARSETS_SIZE
        lda #>CHARSETS_SIZE
        jmp copy_memory

        piece
lores_standard:
        lda #0
; A = 0 for the standard character set, 1 for the mosaics.
lores_mode:
        ora #ATTR_STYLE
        pha
        jsr text_mode
        set16 destination, TEXT_SCREEN + COLUMNS
        ldx #TEXT_ROWS - 1
@row:   ldy #COLUMNS - 1
        lda #ATTR_PAPER | BLACK
:       sta (destination),y
        dey
        bne :-
        pla
        pha
        sta (destination),y
        jsr next_destination_row
        bne @row
        pla
        rts
