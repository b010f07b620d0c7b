; The picture: a cassette against a sunset.

STARS_END   = 44
HORIZON     = 92
SHELL_LEFT  = 8                 ; columns
SHELL_RIGHT = 32
SHELL_TOP   = 14                ; lines
SHELL_LINES = 96
CORNER      = 4

; One letter for the paper of each line.
.macro papers letters
        .repeat .strlen(letters), line
        .repeat 8, colour
        .if .strat(letters, line) = .strat("KRGYBMCW", colour)
        .byte PAPER | colour
        .endif
        .endrepeat
        .endrepeat
.endmacro

sky:    papers "KBKKBKBBKBBBBBBBBBBBBBBBMBBBMBBMBMBMMBMMMMMM"
        papers "MMMRMMRMRMRRMRRRRRRRRYRRRYRRYRYRYYRYYYYYYYYYYYYY"
        papers "CBBBBBBBBBBBBBBBBBBBBBKBBKBKKBKKKKKK"
        .assert * - sky = PICTURE_LINES, error, "The sky needs one letter a line"

.macro star left, top
        box INKED, left, top, 1, 1, 0
.endmacro

.macro bright_star centre_x, centre_y
        box INKED, centre_x - 2, centre_y, 5, 1, 0
        box INKED, centre_x, centre_y - 2, 1, 5, 0
.endmacro

.macro ripple left, top, width
        box INKED, left, top, width, 1, 0
.endmacro

.macro reel centre_x
        disc INKED, centre_x, REEL_Y, 9
        disc CUT, centre_x, REEL_Y, 7
.endmacro

scene:  disc INKED, 27, 22, 8   ; the moon
        disc CUT, 31, 20, 7
        bright_star 219, 17
        star 70, 5
        star 131, 9
        star 178, 4
        star 208, 29
        star 229, 8
        star 42, 11

        box INKED, 18, 78, 7, 14, 0     ; towers on the shore
        box INKED, 25, 85, 6, 7, 0
        box INKED, 31, 72, 8, 20, 0
        box INKED, 206, 82, 9, 10, 0
        box INKED, 217, 75, 6, 17, 0
        box INKED, 223, 86, 7, 6, 0

        ripple 16, 96, 20
        ripple 26, 102, 14
        ripple 14, 110, 18
        ripple 208, 97, 18
        ripple 214, 105, 18
        ripple 50, 113, 44
        ripple 124, 112, 58
        ripple 88, 116, 60

; The shell is black ink at its round ends and black paper between them.
        box INKED, SHELL_LEFT * CELL_WIDTH, SHELL_TOP, 144, SHELL_LINES, CORNER
        box CUT, SHELL_LEFT * CELL_WIDTH, SHELL_TOP + CORNER, 144, SHELL_LINES - 2 * CORNER, 0
        strip SHELL_LEFT - 1, SHELL_TOP, CORNER, BLACK
        strip SHELL_LEFT - 1, SHELL_TOP + SHELL_LINES - CORNER, CORNER, BLACK
        strip SHELL_LEFT, SHELL_TOP + CORNER, SHELL_LINES - 2 * CORNER, PAPER | BLACK

; The label and its stripes.
        strip SHELL_LEFT - 1, 21, 67, WHITE
        strip SHELL_LEFT - 1, 48, 3, RED
        strip SHELL_LEFT - 1, 51, 3, YELLOW
        strip SHELL_LEFT - 1, 79, 3, GREEN
        strip SHELL_LEFT - 1, 82, 3, CYAN
        box INKED, 55, 21, 130, 67, 3

        box CUT, 82, 26, 20, 18, 8      ; O
        box INKED, 86, 30, 12, 10, 4
        box CUT, 106, 26, 17, 12, 5     ; R
        box INKED, 110, 30, 9, 4, 1
        box CUT, 106, 26, 4, 18, 0
        box CUT, 116, 37, 5, 4, 0
        box CUT, 118, 40, 5, 4, 0
        box CUT, 128, 26, 4, 18, 0      ; I
        box CUT, 137, 26, 22, 18, 8     ; C
        box INKED, 141, 30, 14, 10, 4
        box INKED, 152, 32, 8, 6, 0

        box CUT, 79, REEL_Y - 11, 82, 23, 11
        reel LEFT_REEL_X
        reel RIGHT_REEL_X
        box INKED, 105, REEL_Y - 6, 30, 13, 1   ; the window, and the tape behind it
        box CUT, 106, REEL_Y - 5, 10, 11, 0
        box CUT, 111, REEL_Y - 5, 8, 11, 5
        box CUT, 127, REEL_Y - 5, 7, 11, 4
        box CUT, 131, REEL_Y - 5, 3, 11, 0

; The edge that meets the head.
        strip SHELL_LEFT + 1, 92, 14, WHITE
        box INKED, 76, 93, 88, 13, 4
        box CUT, 77, 94, 86, 12, 3
        box CUT, 76, 102, 88, 4, 0
        box INKED, 76, 99, 1, 7, 0
        box INKED, 163, 99, 1, 7, 0
        disc INKED, 90, 101, 2
        disc INKED, 149, 101, 2
        box INKED, 104, 99, 4, 4, 0
        box INKED, 132, 99, 4, 4, 0
        .byte END_OF_SCENE
