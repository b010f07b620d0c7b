; BASIC's cold start never returns, so this sets up what that would have, for either BASIC.

LANDMARK_OF_1_0 = $EA

; A record of a table: bytes, and where they go.
.macro record address, b1, b2, b3, b4, b5, b6, b7, b8
        .byte .paramcount - 1
        .addr address
        bytes b1, b2, b3, b4, b5, b6, b7, b8
.endmacro

.macro bytes b1, b2, b3, b4, b5, b6, b7, b8
        .ifnblank b1
                .byte b1
                bytes b2, b3, b4, b5, b6, b7, b8
        .endif
.endmacro

.macro word_at address, value
        record address, <(value), >(value)
.endmacro

.macro jump_at address, target
        record address, OPCODE_JMP, <(target), >(target)
.endmacro

; The records that each BASIC has in a form of its own.
.macro vectors print_text, illegal_quantity, classify_char, reset_system
        jump_at $1A, print_text
        jump_at $21, illegal_quantity
        jump_at $02FB, illegal_quantity
        word_at $F0, classify_char
        word_at routine, reset_system
.endmacro

        .code
start_basic:
        set16 routine, read_basic_landmark
        jsr call_in_bank
        pha
        ldy #for_both - records
        jsr apply_records
        ldy #for_1_0 - records
        pla
        cmp #LANDMARK_OF_1_0
        beq :+
        ldy #for_1_1 - records
:       jsr apply_records
        jsr call_in_bank
        sei
        rts

; From offset Y of `records` up to a zero.
apply_records:
        lda records,y
        beq @done
        sta bytes_left
        lda records+1,y
        sta destination
        lda records+2,y
        sta destination+1
        iny
        iny
        iny
        ldx #0
:       lda records,y
        sta (destination,x)
        inc destination
        iny
        dec bytes_left
        bne :-
        beq apply_records
@done:  rts

PROGRAM = $0501
HIMEM   = HIRES_CHARSETS - 1

records:
for_both:
        record $31, 80, 48                              ; the width of a line, and its last tab
        record $85, $88                                 ; the top of the stack of strings
        record $9A, <PROGRAM, >PROGRAM                  ; an empty program, and no variables
        record $9C, <(PROGRAM + 2), >PROGRAM, <(PROGRAM + 2), >PROGRAM, <(PROGRAM + 2), >PROGRAM
        record PROGRAM - 1, 0, 0, 0
        word_at $A2, HIMEM
        word_at $A6, HIMEM
        record $A9, $FF                                 ; direct mode
        record $C2, 3, OPCODE_JMP                       ; the size of a descriptor; the call of a function
        record $E2, $E6, $E9, $D0, $02, $E6, $EA        ; the character fetch: step the pointer,
        record $E8, $AD, $00, $00, $C9, ' ', $F0, $F3   ; read, pass over spaces,
        record $EF, OPCODE_JSR, $00, $00, OPCODE_RTS    ; and classify
        record $FA, $80, $4F, $C7, $52                  ; the seed of RND
        record $02C0, 2, <HIMEM, >HIMEM                 ; the text screen, and room for HIRES
        word_at $02F5, bang
        .byte 0

for_1_0:
        vectors $CBED, $D2A0, $EA41, $F888
        jump_at $0228, $EC03                            ; IRQ
        jump_at $022B, $F430                            ; NMI
        record $022E, 1, 0, OPCODE_RTI
        .byte 0

for_1_1:
        vectors $CCB0, $D336, $ECB9, $F8B8
        jump_at $0238, $F77C                            ; the screen
        jump_at $023B, $EB78                            ; the keyboard
        jump_at $023E, $F5C1                            ; the printer
        jump_at $0241, $F865                            ; the status line
        jump_at $0244, $EE22                            ; IRQ
        jump_at $0247, $F8B2                            ; NMI
        record $024A, OPCODE_RTI
        record $024E, 32, 4                             ; the delay and the rate of a key's repeat
        record basic_version, 1
        .byte 0
        .assert * - records <= $100, error
