; Frees the strings that nothing owns, when memory runs out. An owner is a variable, a cell of an
; array, a string that an expression holds on the stack, or a register up to last_live.

floor_of_kept = kept ; the strings from here up are in their places
highest = kept + 2 ; the highest string below them
highest_length = kept + 4
last_moved = other_pointer ; where the string at floor_of_kept was

        piece
collect_strings:
        lda #0
        sta last_live
; Moves the highest string that is left up to those before it, until none is left. Keeps `variable`.
collect_all_but_live:
        push16 variable
        copy16 floor_of_kept, himem
        copy16 highest, himem
@string:
        copy16 last_moved, highest
        copy16 highest, scratch_start
        lda #0
        sta highest_length
        jsr weigh_held_strings
        jsr weigh_variables
        ldy highest_length
        beq @done
        subtract_from floor_of_kept, highest_length
:       dey
        lda (highest),y
        sta (floor_of_kept),y
        tya
        bne :-
        beq @string
@done:  pull16 variable
        copy16 strings_start, floor_of_kept
        jmp end_scratch

        piece
; Starts with A = 0.
weigh_held_strings:
        sta pointer+1
        lda last_live
:       cmp #value
        bcc :+
        jsr weigh_cell_at
        lda pointer
        sec
        sbc #left_value - value
        bcs :-
:       inc pointer+1
        lda held_strings
:       beq :+
        jsr weigh_cell_at
        ldy #HELD_LINK
        lda (pointer),y
        jmp :-
:       rts

        piece
weigh_variables:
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
        jsr advance_variable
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
        jsr advance_pointer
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
weigh_cell_at:
        sta pointer
; Takes the string of the cell at `pointer` for the highest, if it is so far. If it is the one that
; has just moved, the cell follows it: a string may have several owners.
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
        lda (pointer),y
        cmp last_moved+1
        bne :+
        cpx last_moved
:       beq @follow
        bcs @done
        stx highest
        sta highest+1
        ldy #0
        lda (pointer),y
        sta highest_length
@done:  rts
@follow:
        lda floor_of_kept+1
        sta (pointer),y
        dey
        lda floor_of_kept
        sta (pointer),y
        rts
