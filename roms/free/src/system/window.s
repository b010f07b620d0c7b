; The cursor, scrolling, and the status line above the window.

CAPS_COLUMN = 35

        piece
blink_cursor:
        lda cursor_phase
        eor #1
        sta cursor_phase
        beq hide_cursor
show_cursor:
        lda console_flags
        lsr                     ; CURSOR_ON
        bcs :+
hide_cursor:                    ; like 1.1, clears bit 7 there even while the cursor is off
        clc
:       php
        ldy cursor_column
        lda (row_address),y
        asl
        plp
        ror
        sta (row_address),y
        rts

        piece
.if BASIC_1_0
; destination = the address of row A of the window. Keeps X.
find_window_row:
        jsr times_columns
        clc
        adc window_base
        sta destination
        tya
        adc window_base+1
        sta destination+1
        rts

        piece
scroll_up:
        ldx window_rows
        dex
        txa
        jsr times_columns
        tax
        tya
        pha
        lda #2
        jsr find_window_row
        copy16 source, destination
        jsr point_at_window
        pla
.else
scroll_up:
        copy16 source, window_second
        jsr point_at_window
        ldx window_scroll
        lda window_scroll+1
.endif
        jsr copy_memory
clear_row:
        ldy #COLUMNS - 1
        lda #' '
:       sta (row_address),y
        dey
        bne :-
        lda paper
        sta (row_address),y
        iny
        lda ink
        sta (row_address),y
        rts

        piece
; destination = the window's top row. Keeps X.
point_at_window:
.if BASIC_1_0
        lda #1
        jmp find_window_row
.else
        copy16 destination, window_top
        rts
.endif

        piece
; A (low) and Y (high) = A * 40. Keeps X.
times_columns:
        sta destination
        lda #0
        sta destination+1
        lda destination
        asl
        rol destination+1
        asl
        rol destination+1
        adc destination
        bcc :+
        inc destination+1
:       .repeat 3
        asl
        rol destination+1
        .endrepeat
        ldy destination+1
        rts

        piece
; Copies A pages and X bytes from source to destination, lowest first.
copy_memory:
        ldy #0
        pha
@page:  pla
        beq @rest
        sec
        sbc #1
        pha
:       lda (source),y
        sta (destination),y
        iny
        bne :-
        inc source+1
        inc destination+1
        jmp @page
@rest:  txa
        beq @done
:       lda (source),y
        sta (destination),y
        iny
        dex
        bne :-
@done:  rts

        piece
show_caps:
        point_at caps_on
        bit caps_lock
        bmi :+
        point_at caps_off
:       ldx hires_on
        bne status_done
        ldx #CAPS_COLUMN
; Writes the text at A and Y on the status line from column X, and leaves X after it.
print_status:
        sty source+1
        sta source
        ldy #$FF
        dex
:       iny
        inx
        lda (source),y
        beq status_done
        sta TEXT_SCREEN,x
        bne :-
status_done:
        rts

        piece
caps_on:  .byte WHITE, "CAPS", 0
caps_off: .byte WHITE, "    ", 0
