; CIRCLE and FILL, at the graphics cursor.

        piece
; Radius, mode. Minsky's rotation in 8.8 fixed point, which gives the pixels that 1.1 shows.
.proc circle
        across = scratch
        down   = scratch + 2
        shift  = scratch + 4
        last_x = scratch + 5
        last_y = scratch + 6
        change = scratch + 7    ; the high byte of a step

        take_draw_mode parameter2
.if ::BASIC_1_0
        jsr locate_cursor
.endif
        ldx #<parameter1
        lda #HIRES_HEIGHT / 2
        jsr check_parameter
        beq @reject
        sta down+1
        sta last_y
        ldx #1
:       lda graphics_x,x
        cmp last_y
        bcc @reject
        clc
        adc last_y
        bcs @reject
        cmp limits,x
        bcs @reject
        dex
        bpl :-
        inx
        stx across+1
        stx last_x
        lda last_y
:       inx
        lsr
        bne :-
        stx shift
        lda #$80
        sta across
        sta down
        lda pattern
        sta pattern_phase
@turn:  jsr rotate
        lda last_x
        pha
        jsr plot_if_moved
        pla
        bpl @turn
        lda last_x              ; back from the negative side: a whole turn
        bmi @turn
        jmp locate_pixel
@reject:
        jmp reject_parameter

limits: .byte HIRES_WIDTH, HIRES_HEIGHT

rotate: ldx #down - across
        jsr scale
        clc
        adc across
        sta across
        lda change
        adc across+1
        sta across+1
        ldx #0
        jsr scale
        eor #$FF
        sec
        adc down
        sta down
        lda down+1
        sbc change
        sta down+1
        rts

; A and change = the coordinate at X, shifted right with its sign.
scale:  lda across+1,x
        sta change
        lda across,x
        ldy shift
:       ldx change
        cpx #$80
        ror change
        ror
        dey
        bne :-
        rts

plot_if_moved:
        lda across+1
        ldy down+1
        cmp last_x
        bne :+
        cpy last_y
        bne :+
        rts
:       sta last_x
        sty last_y
        jsr to_offset
        adc graphics_x
        tax
        tya
        jsr to_offset
        adc graphics_y
        jsr locate_pixel_at
        jmp plot_patterned

; -A, less two on the negative side: 1.1's circles are that much short to the right and below.
to_offset:
        eor #$FF
        clc
        bpl :+
        adc #1
        clc
        rts
:       adc #<-1
        clc
        rts
.endproc

        piece
; Rows, cells, byte. The cursor moves down past the last row; on 1.0 only for FILL, DRAW and CHAR.
fill:   lda parameter3+1
        ora parameter2+1
        ora parameter1+1
        bne bad_shape
        jsr locate_pixel        ; X = the cursor's cell
        txa
        ldx parameter2
        beq bad_shape
        ldy #COLUMNS + 1
        jsr check_sum
        lda graphics_y
        ldx parameter1
        beq bad_shape
        ldy #HIRES_HEIGHT + 1
        jsr check_sum
.if BASIC_1_0
        txa
        adc rows_filled         ; the carry is clear
        sta rows_filled
.else
        cmp #HIRES_HEIGHT
        bne :+
        lda #0
:       sta graphics_y
.endif
        copy16 destination, pixel_address
@row:   ldy parameter2
        lda parameter3
:       dey
        sta (destination),y
        bne :-
        jsr next_destination_row
        bne @row
        jmp locate_pixel

; A += X. The caller fails unless that is below Y.
check_sum:
        stx scratch
        sty scratch+1
        clc
        adc scratch
        bcs :+
        cmp scratch+1
        bcs :+
        rts
:       pla
        pla
bad_shape:
        jmp reject_parameter
