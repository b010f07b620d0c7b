; What programs find in the ROM when they look: bytes by which they tell the BASICs apart, and the
; addresses that they compare vectors with and restore them to.
;
; $C002, $E6CA, and on 1.1 $E4B6 and $FA86 and on 1.0 $EDAD, are tested too. They lie in routines, as
; $FF47 does in the font.

.if BASIC_1_0
COLD_START_ENTRY   = $F42D
WARM_START_ENTRY   = $F430
BASIC_ENTRY        = $EA59
PROMPT_ENTRY       = $C475
IRQ_ENTRY          = $EC03
CLASSIFY_ENTRY     = $EA41
ILLEGAL_ENTRY      = $D2A0
PRINT_TEXT_ENTRY   = $CBED
CLEAR_STATUS_ENTRY = $E563
; 1.0 has no vectors for these.
print_jump         = console_print
read_key_jump      = read_key
printer_jump       = printer_send
status_jump        = print_status

        piece   fixed, , $D000
        .byte   $A6, $29
        piece   fixed, , $E4B6
        .byte   $30
        piece   fixed, , $FA85
entry_ping:
        lda     #$8D            ; only for the byte at $FA86
        jmp     ping
VERSION = $C4
.else
COLD_START_ENTRY   = $F88F
WARM_START_ENTRY   = $F8B2
BASIC_ENTRY        = $ECCC
PROMPT_ENTRY       = $C471
IRQ_ENTRY          = $EE22
CLASSIFY_ENTRY     = $ECB9
ILLEGAL_ENTRY      = $D336
PRINT_TEXT_ENTRY   = $CCB0
CLEAR_STATUS_ENTRY = $E5F5
PRINT_ENTRY        = $F77C
READ_KEY_ENTRY     = $EB78
PRINTER_ENTRY      = $F5C1
STATUS_ENTRY       = $F865

        piece   fixed, $D000
        .byte   $A9, $00
        piece   fixed, $EDAD
        .byte   $31
VERSION = $01
.endif

        piece   fixed, $FFF9, $FFF9
        .byte   VERSION
        .addr   nmi_jump, COLD_START_ENTRY, irq_jump
