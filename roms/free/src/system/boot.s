; Power-on, and the ways back to the prompt.

FIRST_FREE_PAGE = $04
PROGRAM_ADDRESS = $0501
UNUSED_MEMORY   = $55           ; what 1.1 leaves in RAM; some programs show it
MIRROR_16K      = $4000
.if BASIC_1_0
MEMORY_TOP      = $9F00         ; too high for HIRES, so programs for 1.0 begin with a HIMEM
.else
MEMORY_TOP      = HIRES_CHARSETS
.endif

        piece
cold_start:
        sei
        cld
        ldx #STACK_TOP
        txs
        jsr fill_memory
        jsr set_vectors
        ldx #FIRST_SEED_SIZE - 1
:       lda first_seed,x
        sta seed,x
        dex
        bpl :-
        inx
        stx tape_slow
        stx wanted_name
        stx PROGRAM_ADDRESS-1
        stx hires_base
        stx himem
        lda #MODE_RELEASED
        sta memory_mode
        set16 program_start, PROGRAM_ADDRESS
        jsr reset_system
        jsr erase_program
        point_at banner
        jsr print_text
        jsr free_bytes
        jsr print_number
        point_at bytes_free
        jsr print_text
        jmp abandon_program

        piece
banner: .byte "ORIC FREE ROM V3", RETURN, DOWN, "Compatible with BASIC 1.", '1' - BASIC_1_0
        .byte RETURN, DOWN, DOWN, DOWN, 0
        piece
bytes_free: .byte "BYTES FREE", RETURN, DOWN, 0

        piece
; The button under the case. The program and its variables survive.
warm_start:
        sei
        cld
        ldx #STACK_TOP
        txs
        jsr reset_system
        jmp abandon_program

        piece
; Finds how much RAM there is, fills it, and sets the top of BASIC's.
fill_memory:
        ldx #0
        lda counter
        inc counter+MIRROR_16K
        cmp counter
        beq :+
        inx
:       stx is_16k
        lda @masks,x
        and #>MEMORY_TOP
        sta hires_base+1
        sta himem+1
        lda @masks,x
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
@masks: .byte $FF, >(MIRROR_16K - 1)
