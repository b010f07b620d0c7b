; What both parts need: the machine, the screen's layout and the tape header.
;
; Neither part calls the ROM, so the demo runs on any of them. The top 128 lines of the screen
; are HIRES and the rest is text, which leaves the character set at $B400 in place.

HIRES_SCREEN    = $A000
TEXT_SCREEN     = $BB80
COLUMNS         = 40
TEXT_ROWS       = 28
CELL_WIDTH      = 6
LAST_CELL       = TEXT_SCREEN + TEXT_ROWS * COLUMNS - 1
PICTURE_LINES   = 128
FIRST_TEXT_ROW  = PICTURE_LINES / 8
CAPTION_ROW     = 21

.enum
        BLACK
        RED
        GREEN
        YELLOW
        BLUE
        MAGENTA
        CYAN
        WHITE
.endenum
DOUBLE_HEIGHT   = $0A
BLINKING        = $0C
PAPER           = $10
TEXT_MODE       = $1A
HIRES_MODE      = $1E
NO_PIXELS       = $40
LEFT_PIXEL      = $20

LEFT_REEL_X     = 91
RIGHT_REEL_X    = 148
REEL_Y          = 66

; Page 0 bytes that no ROM's interrupt or BASIC uses.
cell            = $00
list            = $02

FILE_BASIC      = $00
FILE_CODE       = $80
AUTORUN         = $C7

; Starts a file that loads from `first` up to the label file_end, and runs by itself.
.macro tape_file name, type, first
        .byte $16, $16, $16, $16, $24, 0, 0, type, AUTORUN
        .dbyt file_end - 1, first
        .byte 0, name, 0
        .org first
.endmacro

; An entry in a list for print_list. A zero ends the list.
.macro text column, row, b1, b2, b3, b4, b5, b6, b7, b8
        .local first, last
        .byte last - first
        .addr TEXT_SCREEN + (row) * COLUMNS + column
first:  text_bytes b1, b2, b3, b4, b5, b6, b7, b8
last:
.endmacro

.macro text_bytes b1, b2, b3, b4, b5, b6, b7, b8
        .ifnblank b1
        .byte b1
        text_bytes b2, b3, b4, b5, b6, b7, b8
        .endif
.endmacro

.macro print entries
        lda #<(entries)
        ldy #>(entries)
        jsr print_list
.endmacro
