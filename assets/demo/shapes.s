; Paints the list `scene`. Everything in it is a box with round corners, or a strip of attributes.

.enum
        END_OF_SCENE
        INKED
        CUT
        STRIP
.endenum

.macro box kind, left, top, width, height, radius
        .byte kind, left, top, width, height, radius
.endmacro

.macro disc kind, centre_x, centre_y, radius
        box kind, centre_x - radius, centre_y - radius, 2 * radius + 1, 2 * radius + 1, radius
.endmacro

.macro strip column, top, height, attribute
        .byte STRIP, column, top, attribute, height, 0
.endmacro

shape:
kind:   .byte 0
left:   .byte 0
top:    .byte 0
width:  .byte 0                 ; of a strip, its attribute
height: .byte 0
radius: .byte 0
shape_end:
line:   .byte 0                 ; counted from the top of the shape
inset:  .byte 0
pixels: .byte 0
bit_at: .byte 0

paint_shapes:
        lda #<scene
        sta list
        lda #>scene
        sta list+1
@shape: ldx #0
:       jsr next_in_list
        sta shape,x
        inx
        cpx #shape_end - shape
        bne :-
        lda kind
        beq @done
        sty line
@line:  lda top
        clc
        adc line
        jsr locate_line
        jsr paint_line
        inc line
        lda line
        cmp height
        bne @line
        beq @shape
@done:  rts

paint_line:
        lda kind
        cmp #STRIP
        bne :+
        ldy left
        lda width
        sta (cell),y
        rts
:       jsr find_inset
        lda width
        sec
        sbc inset
        sbc inset
        sta pixels
        lda left
        clc
        adc inset
        jsr locate_pixel
        ldx kind
@pixel: sta bit_at
        ora (cell),y
        cpx #CUT
        bne :+
        eor bit_at
:       sta (cell),y
        lda bit_at
        lsr
        bne :+
        lda #LEFT_PIXEL
        iny
:       dec pixels
        bne @pixel
        rts

; How far the corners cut into this line at each end. A radius is 15 at most.
find_inset:
        lda height
        clc
        sbc line
        cmp line
        bcc :+
        lda line
:       eor #$FF                ; the radius less the distance to the nearer edge
        sec
        adc radius
        bcs :+
        lda #0
:       tay
        ldx radius
        txa
        clc
        adc squares,x           ; (radius + 1/2) squared, which gives rounder small discs
        sec
        sbc squares,y
        ldy #0
:       cmp squares,x
        bcs :+
        iny
        dex
        bpl :-
:       sty inset
        rts

squares:
        .repeat 16, root
        .byte root * root
        .endrepeat
