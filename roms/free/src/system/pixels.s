; The graphics cursor and single pixels. Each routine takes its parameters from page 2.

MODE_CLEAR  = 0
MODE_SET    = 1
MODE_INVERT = 2
MODE_COUNT  = 4

        piece
; DX, DY, mode.
curmov: jsr add_cursor_to_parameters
; X, Y, mode.
curset: take_draw_mode parameter3
        jsr check_position
        bcs off_screen
        jsr move_to_parameters
plot_pixel:
        ldy #0
        lda (pixel_address),y
        and #NO_PIXELS          ; clear in attributes, which are left alone
        beq @done
        lda pixel_mask
        ldx draw_mode
        cpx #MODE_INVERT
        beq @flip
        bcs @done
        ora (pixel_address),y
        cpx #MODE_SET
        beq @store
        eor pixel_mask
        bcc @store
@flip:  eor (pixel_address),y
@store: sta (pixel_address),y
@done:  rts

off_screen:
        jmp reject_parameter

; X, Y. Leaves -1 or 0 in the first parameter.
point:  jsr check_position
        bcs off_screen
        jsr move_to_parameters
        ldy #0
        lda (pixel_address),y
        and pixel_mask
        beq :+
        dey
:       sty parameter1
        sty parameter1+1
        rts

set_pattern:
        lda parameter1+1
        bne off_screen
        lda parameter1
        sta pattern
        rts

; Plots if the pattern's next bit is set.
plot_patterned:
        lda pattern_phase
        asl
        rol pattern_phase
        bcs plot_pixel
        rts

        piece
add_cursor_to_parameters:
        lda graphics_x
        add_a_to parameter1
        lda graphics_y
        add_a_to parameter2
        rts

        piece
; Carry set unless the first two parameters are on the screen.
check_position:
        lda parameter1+1
        ora parameter2+1
        cmp #1
        bcs :+
        lda parameter1
        cmp #HIRES_WIDTH
        bcs :+
        lda parameter2
        cmp #HIRES_HEIGHT
:       rts

        piece
move_to_parameters:
        lda parameter1
        sta graphics_x
        lda parameter2
        sta graphics_y
locate_cursor:
.if BASIC_1_0
        lda #0
        sta rows_filled
.endif
locate_pixel:
        ldx graphics_x
        lda graphics_y
; Points pixel_address and pixel_mask at column X of row A.
locate_pixel_at:
.if BASIC_1_0
        clc
        adc rows_filled
.endif
        jsr times_columns
        sta pixel_address
        tya
        clc
        adc #>HIRES_SCREEN
        sta pixel_address+1
        txa
        ldx #$FF
        sec
:       inx
        sbc #CELL_WIDTH
        bcs :-
        tay
        lda @masks + CELL_WIDTH - $100,y
        sta pixel_mask
        txa
        add_a_to pixel_address
        rts
@masks: .repeat CELL_WIDTH, column
        .byte LEFT_PIXEL >> column
        .endrepeat
