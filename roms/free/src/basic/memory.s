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
        lda #0
        sta stopped_text+1
        sta held_strings
do_restore:
        copy16 data_text, program_start
        dec16 data_text
        rts

        piece
; block_end = arrays_end plus A (low) and Y (high), which must be free, and a byte more.
check_room:
        ldx #0
; The same, where the registers up to X hold strings.
check_room_keeping:
        stx last_live
        clc
        adc arrays_end
        sta block_end
        tya
        adc arrays_end+1
        sta block_end+1
        bcs @full
        jsr @is_full
        bcc @done
        jsr collect_all_but_live
        jsr @is_full
        bcc @done
@full:  jmp out_of_memory_error
@is_full:
        compare16 block_end, scratch_start
@done:  rts

        piece
; Opens A bytes at the address that is at X of page 0, moving up all that follows.
open_gap:
        stx saved_x
        pha
        ldy #0
        jsr check_room
        pla
        tay
        copy16 source, arrays_end
        copy16 arrays_end, block_end
@byte:  ldx saved_x
        lda 0,x
        cmp source
        lda 1,x
        sbc source+1
        bcs @done
        dec16 source
        ldx #0
        lda (source,x)
        sta (source),y
        jmp @byte
@done:  rts

        piece
do_himem:
        jsr evaluate_word
        compare16 integer, variables_start
        bcc @bad
        lda memory_mode
        and #MODE_RELEASED
        jsr ceiling_page
        tay
        lda #0                  ; the ceiling itself is allowed: programs for 1.0 ask for $9800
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
        lda hires_base          ; a Microdisc's EPROM makes it the address before
        cmp #1
        lda hires_base+1
        adc #0
        plp
        bne :+
        clc
        adc #>(TEXT_CHARSETS - HIRES_CHARSETS)
:       rts

        piece
; By A bytes.
advance_pointer:
        add_a_to pointer
        rts
