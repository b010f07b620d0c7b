; POS, SCRN and POINT.

        piece
; The screen's column for 0, and the printer's for anything else.
fn_pos: jsr evaluate_bracket
        jsr require_number
        lda exponent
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

        piece
fn_scrn:
        jsr expect_open
        jsr parse_cell
        jsr expect_close
        ldy #0
        lda (pointer),y
        jmp set_byte

        piece
fn_point:
        jsr require_hires
        jsr expect_open
        ldy #2
        jsr parse_parameters
        jsr expect_close
        push16 graphics_x
        jsr point
        pull16 graphics_x
        jsr locate_pixel
        jsr check_parameters
        lda parameter1
        tay
        jmp set_signed
