; DRAW: DX, DY, mode. The first pixel is not drawn, and the cursor ends on the last.

        piece
.proc draw
        length    = scratch     ; two bytes each: X, then Y
        direction = scratch + 2
        slope     = scratch + 4 ; in 256ths of a pixel a step
        drift     = scratch + 5
        long_axis = scratch + 6
        steps     = scratch + 7

        take_draw_mode parameter3
        ldx #1
        ldy #parameter2 - parameter1
@axis:  lda parameter1+1,y
        ora #1                  ; $00 or $FF on the screen, so +1 or -1
        sta direction,x
        lda parameter1,y
        sta length,x
        lda direction,x
        bpl :+
        lda #0
        sec
        sbc length,x
        sta length,x
:       ldy #0
        dex
        bpl @axis
        jsr add_cursor_to_parameters
        jsr check_position
        jcs reject_parameter

        ldx #0
        ldy #1
        lda length
        cmp length+1
        bcs :+
        inx
        dey
:       stx long_axis
        lda length,x
        beq @done
        sta steps
        lda length,y
        jsr find_slope
        lda #$80
        sta drift
        lda pattern
        sta pattern_phase
        jsr locate_pixel
@step:  ldx long_axis
        ldy direction,x
        jsr step_cursor
        lda length
        cmp length+1
        beq @diagonal
        lda drift
        clc
        adc slope
        sta drift
        bcc @plot
@diagonal:
        lda long_axis
        eor #1
        tax
        ldy direction,x
        jsr step_cursor
@plot:  jsr plot_patterned
        keep_pace 55
        dec steps
        bne @step
@done:  rts

; slope = A * 256 / steps, rounded down.
find_slope:
        ldy #8
@bit:   asl
        bcs :+
        cmp steps
        bcc :++
:       sbc steps
        sec
:       rol slope
        dey
        bne @bit
        rts
.endproc

        piece
; Moves the cursor a pixel across (X = 0) or down, or back if Y is negative.
step_cursor:
        tya
        clc
        adc graphics_x,x
        sta graphics_x,x
        dex
        beq @row
        iny
        beq @left
        lsr pixel_mask
        bne @done
        inc16 pixel_address
        lda #LEFT_PIXEL
        bne @cell
@left:  asl pixel_mask
        bit pixel_mask
        bvc @done
        dec16 pixel_address
        lda #1
@cell:  sta pixel_mask
@done:  rts
@row:   lda #COLUMNS
        iny
        bne :+
        dec pixel_address+1
        lda #<-COLUMNS
:       add_a_to pixel_address
        rts
