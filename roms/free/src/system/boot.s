; Power-on, and the ways back to the prompt.

FIRST_FREE_PAGE = $04
PROGRAM_ADDRESS = $0501
UNUSED_MEMORY   = $55           ; what 1.1 leaves in RAM; some programs show it
MIRROR_16K      = $4000

        piece
cold_start:
        sei
        cld
        ldx #STACK_TOP
        txs
        jsr fill_memory
        lda #0
        sta tape_slow
        sta wanted_name
        ldx #3
:       txa
        sta seed,x
        dex
        bpl :-
        jsr reset_system
        jsr reset_program
        point_at banner
        jsr print_text
        jsr free_bytes
        jsr print_number
        point_at bytes_free
        jsr print_text
        jmp abandon_program

        piece
banner:     .byte "ORIC FREE ROM V2", RETURN, DOWN, "Compatible with BASIC 1.1"
            .byte RETURN, DOWN, DOWN, DOWN, 0
bytes_free: .byte "BYTES FREE", RETURN, DOWN, 0

        piece
; The button under the case. The program and its variables survive.
warm_start:
        sei
        cld
        ldx #STACK_TOP
        txs
        jsr recover
        jmp abandon_program

        piece
; Rebuilds whatever machine code may have overwritten, and keeps the BASIC program if it can.
recover:
        jsr reset_system
        compare16 program_start, variables_start
        bcs reset_program
        compare16 himem, variables_start
        bcc reset_program
        lda program_start+1
        cmp #FIRST_FREE_PAGE
        bcc reset_program
        lda himem+1
        cmp #>TEXT_SCREEN
        bcs reset_program
        rts

reset_program:
        set16 program_start, PROGRAM_ADDRESS
        copy16 himem, hires_base
        lda #0
        sta PROGRAM_ADDRESS-1
        jmp erase_program

        piece
; A = the high byte of the addresses that this machine has RAM of its own for, as a mask.
address_mask:
        ldx #0
        lda counter
        inc counter+MIRROR_16K
        cmp counter
        bne :+
        dec counter+MIRROR_16K
        stx is_16k
        lda #$FF
        rts
:       inx
        stx is_16k
        lda #>(MIRROR_16K - 1)
        rts

        piece
fill_memory:
        jsr address_mask
        and #>(ROM_START - 1)
        tax
        ldy #0
        sty destination
        lda #UNUSED_MEMORY
@page:  stx destination+1
:       sta (destination),y
        iny
        sta (destination),y
        iny
        bne :-
        dex
        cpx #FIRST_FREE_PAGE
        bcs @page
        rts
