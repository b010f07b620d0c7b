; Whatever this ROM cannot do stops here, with its cause and a message that says so.

        piece
; The interrupt handler found a BRK in the ROM, and has three registers on the stack.
missing_entry_by_brk:
        txa
        clc
        adc #6
        tax
        txs
; Machine code reached an address that is not provided. It may have changed anything.
missing_entry:
        sei
        cld
        pull16 pointer
        ldx #STACK_TOP
        txs
        dec pointer+1           ; so that offsets 254 to 256 are the calling instruction
        inc16 pointer
        ldy #$FD
        lda (pointer),y
        eor #OPCODE_JSR
        ldx pointer+1
        cpx #>ROM_START - 1
        bcc :+
        txa                     ; the ROM's own call: the program jumped
:       pha
        iny
        lda (pointer),y
        pha
        iny
        lda (pointer),y
        pha
        jsr recover
        lda #DIRECT_MODE
        sta current_line+1
        pla
        sta integer+1
        pla
        sta integer
        pla
        bne :+
        lda integer+1
        cmp #>ROM_START
        bcs missing_address
:       point_at @cause
        bne need_original
@cause: .byte "Jump into the ROM", 0

; The address is in `integer`.
missing_address:
        jsr begin_refusal
        point_at @cause
        jsr print_text
        jsr hex_to_string
        jsr print_string
        jmp end_refusal
@cause: .byte "Call to ", 0

; The cause is at A and Y.
need_original:
        pha
        tya
        pha
        jsr begin_refusal
        pla
        tay
        pla
        jsr print_text
end_refusal:
        jsr print_line_reference
        point_at @text
        jsr print_text
        jmp abandon_program
@text:  .byte RETURN, DOWN, "The original ROM is needed", 0
