; Frees the stored strings that no variable owns. It runs only where no expression holds one of
; them, so it cannot wait for memory to run out: it runs when half of what it last left is used.

ROOMY_PAGES = 16                ; with this much free, any statement has room for its strings

floor_of_kept  = kept           ; the strings from here up are in their places
highest        = kept + 2       ; the highest string below them
highest_cell   = other_pointer

        piece
; Moves the highest string that is left up to those before it, until none is left.
collect_strings:
        copy16 floor_of_kept, himem
@string:
        copy16 highest, strings_start
        lda #0
        sta highest_cell+1
        jsr find_highest
        lda highest_cell+1
        beq @done
        ldy #0
        lda (highest_cell),y
        sta saved_x
        subtract_from floor_of_kept, saved_x
        iny
        lda floor_of_kept
        sta (highest_cell),y
        iny
        lda floor_of_kept+1
        sta (highest_cell),y
        ldy saved_x
:       dey
        lda (highest),y
        sta (floor_of_kept),y
        tya
        bne :-
        beq @string
@done:  copy16 strings_start, floor_of_kept
        jsr measure_room
        lsr
        ror work
        cmp #ROOMY_PAGES
        bcc :+
        lda #ROOMY_PAGES
:       sta least_room+1
        lda work
        sta least_room
        rts

        piece
find_highest:
        copy16 variable, variables_start
@variable:
        compare16 variable, arrays_start
        bcs @array
        jsr holds_strings
        bcc :+
        lda #NAME_SIZE
        jsr point_into_variable
        jsr weigh_cell
:       lda #VARIABLE_SIZE
        add_a_to variable
        jmp @variable
@array: compare16 variable, arrays_end
        bcc :+
        rts
:       jsr holds_strings
        php
        jsr point_at_cells
        jsr next_array
        plp
        bcc @array
@cell:  jsr weigh_cell
        lda #STRING_CELL
        add_a_to pointer
        compare16 pointer, variable
        bcc @cell
        bcs @array

        piece
; Carry set if the name at `variable` is a string's.
holds_strings:
        ldy #0
        lda (variable),y
        eor #KIND_BIT
        iny
        and (variable),y
        asl
        rts

        piece
; Takes the string of the cell at `pointer` for the highest, if it is so far.
weigh_cell:
        ldy #0
        lda (pointer),y
        beq @done
        iny
        lda (pointer),y
        tax
        iny
        cpx highest
        lda (pointer),y
        sbc highest+1
        bcc @done
        cpx floor_of_kept
        lda (pointer),y
        tay
        sbc floor_of_kept+1
        bcs @done
        stx highest
        sty highest+1
        copy16 highest_cell, pointer
@done:  rts
