; POS, SCRN and POINT.

        piece
.if BASIC_1_0
fn_pos: lda cursor_column
        jmp set_byte
.else
; The screen's column for 0, and the printer's for anything else.
fn_pos: lda exponent
        beq @screen
        lda printer_column
        bit to_printer
        bpl @done
@current:
        lda print_column
@done:  jmp set_byte
@screen:
        lda screen_column
        bit to_printer
        bmi @done
        bpl @current
.endif

        piece
fn_scrn:
        jsr expect_open
        jsr parse_cell
        jsr expect_close
        ldy #0
        lda (pointer),y
        jmp set_byte

        piece
; As on the originals, it works in TEXT too, and leaves the graphics cursor at the point.
fn_point:
        jsr expect_open
        ldy #2
        jsr parse_parameters
        jsr expect_close
        jsr point
        jsr check_parameters
        lda parameter1
        tay
        jmp set_signed
