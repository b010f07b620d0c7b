; The machine: memory map, 6522, AY-3-8912, video attributes and control codes.

STACK           = $0100
ROM_START       = $C000

HIRES_CHARSETS  = $9800
HIRES_SCREEN    = $A000
TEXT_CHARSETS   = $B400
TEXT_SCREEN     = $BB80
ALTERNATE_SET   = $0400         ; offset from the standard set
CHARSETS_SIZE   = TEXT_SCREEN - TEXT_CHARSETS
GLYPH_ROWS      = 8
COLUMNS         = 40
TEXT_ROWS       = 28
HIRES_WIDTH     = 240
HIRES_HEIGHT    = 200
CELL_WIDTH      = 6
LAST_CELL       = TEXT_SCREEN + TEXT_ROWS * COLUMNS - 1

BLACK           = 0
WHITE           = 7
COLOUR_MASK     = $07
ATTR_STYLE      = $08
ATTR_PAPER      = $10
ATTR_TEXT_50HZ  = $1A
ATTR_HIRES_50HZ = $1E
NO_PIXELS       = $40
LEFT_PIXEL      = $20
INVERSE         = $80

VIA_ORB         = $0300
VIA_ORA         = $0301
VIA_DDRB        = $0302
VIA_DDRA        = $0303
VIA_T1CL        = $0304
VIA_T1CH        = $0305
VIA_T1LL        = $0306
VIA_T1LH        = $0307
VIA_T2CL        = $0308
VIA_T2CH        = $0309
VIA_ACR         = $030B
VIA_PCR         = $030C
VIA_IFR         = $030D
VIA_IER         = $030E
VIA_ORA_QUIET   = $030F         ; port A without touching the CA1 flag

PB_KEY_ROW      = $07
PB_KEY_SENSE    = $08
PB_STROBE       = $10
PB_MOTOR        = $40

IRQ_CA1         = $02
IRQ_CB1         = $10
IRQ_T1          = $40
IRQ_ALL         = $7F
IRQ_ENABLE      = $80

ACR_T1_FREE_RUN = $40
ACR_T1_ON_PB7   = $80

PCR_CA1_RISING  = $01
PCR_CB1_RISING  = $10
PCR_AY_IDLE     = $CC           ; CB2 is BDIR and CA2 is BC1
PCR_AY_WRITE    = $EC
PCR_AY_SELECT   = $EE

AY_TONE_A       = 0
AY_NOISE        = 6
AY_MIXER        = 7
AY_VOLUME_A     = 8
AY_ENV_PERIOD   = 11
AY_ENV_SHAPE    = 13
AY_PORT         = 14
AY_PORT_OUTPUT  = $40           ; in the mixer; the keyboard needs it
AY_ALL_OFF      = $3F
AY_USE_ENVELOPE = $10

OPCODE_JSR      = $20
OPCODE_BIT      = $2C
OPCODE_RTI      = $40
OPCODE_JMP      = $4C
OPCODE_RTS      = $60

CTRL_A          = $01
CTRL_C          = $03
BELL            = $07
LEFT            = $08
RIGHT           = $09
DOWN            = $0A
UP              = $0B
CLEAR_SCREEN    = $0C
RETURN          = $0D
CTRL_X          = $18
ESCAPE          = $1B
QUOTE           = $22
APOSTROPHE      = $27
BACKSLASH       = $5C
DELETE          = $7F
CONTROL_MASK    = $1F
ASCII_MASK      = $7F
