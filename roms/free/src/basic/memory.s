; BASIC's memory: program, variables and arrays from the bottom, strings from the top.

        piece
clear_variables:
        ldx #1
:       lda variables_start,x
        sta arrays_start,x
        sta arrays_end,x
        lda himem,x
        sta strings_start,x
        sta scratch_start,x
        dex
        bpl :-
        lda #ROOMY_PAGES
        sta least_room+1
        lda #0
        sta stopped_text+1
do_restore:
        copy16 data_text, program_start
        dec16 data_text
        rts

        piece
; block_end = arrays_end plus A (low) and Y (high), which must be free.
check_room:
        clc
        adc arrays_end
        sta block_end
        tya
        adc arrays_end+1
        sta block_end+1
        bcs :+
        compare16 scratch_start, block_end
        bcc :+
        rts
:       jmp out_of_memory_error

        piece
; Opens A bytes at the address that is at X of page 0, moving up all that follows.
open_gap:
        pha
        ldy #0
        jsr check_room
        pla
        tay
        copy16 source, arrays_end
        copy16 arrays_end, block_end
@byte:  lda 0,x
        cmp source
        lda 1,x
        sbc source+1
        bcs @done
        dec16 source
        stx saved_x
        ldx #0
        lda (source,x)
        sta (source),y
        ldx saved_x
        jmp @byte
@done:  rts

        piece
free_bytes:
        jsr measure_room
        tay
        lda work
        jmp set_unsigned

        piece
; `work` = the bytes between the arrays and the strings. A = its high byte.
measure_room:
        difference16 work, strings_start, arrays_end
        rts

        piece
do_himem:
        jsr evaluate_word
        compare16 integer, variables_start
        bcc @bad
        lda memory_mode
        and #MODE_RELEASED
        jsr ceiling_page
        tay
        lda #0                  ; 1.0 lets it be the ceiling itself, and programs use that
        cmp integer
        tya
        sbc integer+1
        bcc @bad
        lda integer
        ldy integer+1
        bcs set_himem
@bad:   jmp out_of_memory_error

do_grab:
        lda hires_on
        jne wrong_display_error
        beq :+
do_release:
        lda memory_mode
        ora #MODE_RELEASED
:       sta memory_mode
        jsr ceiling_page
        tay
        dey
        lda #$FF
set_himem:
        sta himem
        sty himem+1
        jmp do_clear

        piece
; A = the first page above BASIC's memory: with the hires screen released (Z clear) or grabbed.
ceiling_page:
        php
        lda hires_base+1
        plp
        bne :+
        clc
        adc #>(TEXT_CHARSETS - HIRES_CHARSETS)
:       rts
