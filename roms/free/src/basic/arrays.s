; Arrays. Each is its name, its size in bytes, its number of dimensions, their lengths (last
; first, and high byte first) and its cells.

ARRAY_SIZE       = 2
ARRAY_DIMENSIONS = 4
ARRAY_LENGTHS    = 5
DEFAULT_LENGTH   = 11
SUBSCRIPT        = STACK + 1    ; the last one, at the stack pointer that is in X

        piece
do_dim: jsr parse_name
        cmp #'('
        beq :+
        jsr find_or_make_variable
        jmp @next
:       jsr parse_array         ; the carry is set
@next:  jsr accept_comma
        beq do_dim
        rts

        piece
find_element:
        clc
; Reads subscripts, then makes the array (carry set) or points `variable` at its element.
parse_array:
        lda #0
        ror
        tax
        jsr expect_open
        ldy #0
@subscript:
        tya
        pha
        txa
        pha
        push16 name
        jsr evaluate_word
        jmi illegal_quantity_error
        pull16 name
        pla
        tax
        pla
        tay
        push16 integer
        iny
        jsr accept_comma
        beq @subscript
        sty subscripts
        stx dimensioning
        jsr expect_close
        tsx
        stx counter
        jsr find_array
        bcc :+
        bit dimensioning
        jmi redimensioned_error
        bpl @index
:       jsr make_array
        bit dimensioning
        bmi @drop
@index: jsr index_array
@drop:  pla
        pla
        dec subscripts
        bne @drop
        rts

        piece
; Carry set and `variable` = the array `name`; or clear and the end of the arrays.
find_array:
        copy16 variable, arrays_start
@next:  compare16 variable, arrays_end
        bcs @absent
        jsr is_named
        beq @done
        jsr next_array
        jmp @next
@absent:
        clc
@done:  rts

        piece
next_array:
        ldy #ARRAY_SIZE + 1
        lda (variable),y
        tax
        dey
        lda (variable),y
        jsr advance_variable
        txa
        clc
        adc variable+1
        sta variable+1
        rts

        piece
make_array:
        lda subscripts
        jsr header_size
        ldy #0
        jsr check_room
        jsr store_name
        ldy #ARRAY_DIMENSIONS
        lda subscripts
        sta (variable),y
        lda #1
        jsr start_offset
@length:
        lda #DEFAULT_LENGTH
        sta work
        lda #0
        bit dimensioning
        bpl :+
        lda SUBSCRIPT,x
        clc
        adc #1
        sta work
        lda SUBSCRIPT+1,x
        adc #0
:       sta (variable),y
        iny
        lda work
        sta (variable),y
        dey
        jsr multiply_by_length
        jsr next_dimension
        bne @length
        jsr offset_in_bytes
        jsr check_room
        ldy #ARRAY_SIZE
        lda offset
        sta (variable),y
        iny
        lda offset+1
        sta (variable),y
        lda subscripts
        jsr header_size
        add_a_to arrays_end
        ldy #0
@clear: tya
        sta (arrays_end),y
        inc16 arrays_end
        compare16 arrays_end, block_end
        bcc @clear
        rts

        piece
; From the number of dimensions in A.
header_size:
        asl
        adc #ARRAY_LENGTHS
        rts

        piece
; `pointer` = the first cell of the array at `variable`.
point_at_cells:
        ldy #ARRAY_DIMENSIONS
        lda (variable),y
        jsr header_size
point_into_variable:
        clc
        adc variable
        sta pointer
        lda variable+1
        adc #0
        sta pointer+1
        rts
