; 16-bit shorthands. All but inc16 use A.

.macro set16 word, constant
        lda #<(constant)
        sta word
        lda #>(constant)
        sta word+1
.endmacro

.macro copy16 to, from
        lda from
        sta to
        lda from+1
        sta to+1
.endmacro

; Branches over one instruction that works on `address`. A label would end the scope of @labels.
.macro skip_access branch, address
        branch * + 4 + (address >= $100)
.endmacro

.macro inc16 word
        inc word
        skip_access bne, word
        inc word+1
.endmacro

.macro dec16 word
        lda word
        skip_access bne, word
        dec word+1
        dec word
.endmacro

; word += A
.macro add_a_to word
        clc
        adc word
        sta word
        skip_access bcc, word
        inc word+1
.endmacro

; word -= operand, a byte
.macro subtract_from word, operand
        lda word
        sec
        sbc operand
        sta word
        skip_access bcs, word
        dec word+1
.endmacro

.macro difference16 to, first, second
        sec
        lda first
        sbc second
        sta to
        lda first+1
        sbc second+1
        sta to+1
.endmacro

; Carry set if first >= second.
.macro compare16 first, second
        lda first
        cmp second
        lda first+1
        sbc second+1
.endmacro

.macro push16 word
        lda word+1
        pha
        lda word
        pha
.endmacro

.macro pull16 word
        pla
        sta word
        pla
        sta word+1
.endmacro

.macro push_registers
        pha
        txa
        pha
        tya
        pha
.endmacro

.macro pull_registers
        pla
        tay
        pla
        tax
        pla
.endmacro

; An address in A (low) and Y (high), as the routines that print take it.
.macro point_at address
        lda #<(address)
        ldy #>(address)
.endmacro

; Calls the routine at offset X of a table of `pushed` cells.
.macro jump_through table
        lda table+1,x
        pha
        lda table,x
        pha
        rts
.endmacro

.macro drop_return_address
        pla
        pla
.endmacro

; Fails the calling graphics routine unless the parameter is a drawing mode.
.macro take_draw_mode parameter
        ldx #<parameter
        lda #MODE_COUNT
        jsr check_parameter
        sta draw_mode
.endmacro

; Lets about so many cycles go by, since games time themselves by 1.1's pace. Uses X.
.macro keep_pace cycles
        ldx #(cycles) / 5
        dex
        bne * - 1
.endmacro

; Text whose last character has bit 7 set.
.macro marked_text text
        .repeat .strlen(text), index
                .byte .strat(text, index) | (index = .strlen(text) - 1) << 7
        .endrepeat
.endmacro

; Steps over the next instruction, of two bytes. Changes N, V and Z.
.macro skip_two_bytes
        .byte OPCODE_BIT
.endmacro
