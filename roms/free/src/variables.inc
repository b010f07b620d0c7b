; Pages 0 and 2. Whatever programs read or write is where the original has it, and the system
; routines use no other bytes than the original's do, because games claim all the rest.

; --- Page 0: system
source          = $0C
destination     = $0E
pixel_address   = $10
row_address     = $12           ; of the cursor's row
sound_table     = $14
ready_jump      = $1A           ; prints "Ready"; programs divert it to protect themselves
screen_row      = $1F
usr_jump        = $21
tape_byte       = $2F
tape_address    = $33

; --- Page 0: BASIC
counter         = $24
terminator      = $25
subscripts      = $26
held_strings    = $27           ; where on the stack the last string is that an expression holds
value_type      = $28
is_integer      = $29           ; only for machine code
last_live       = $2A           ; the last register that holds a string, for the collector
print_column    = $30
print_width     = $31
integer         = $33           ; an address or line number
offset          = integer       ; in an array: of cells, and then of bytes
line_buffer     = $35
LINE_CAPACITY   = 79
pointer         = $91
other_pointer   = $93
program_start   = $9A
variables_start = $9C
arrays_start    = $9E
arrays_end      = $A0
strings_start   = $A2           ; strings grow down from himem
scratch_start   = $A4           ; one statement's intermediate strings, below the others
himem           = $A6
current_line    = $A8
DIRECT_MODE     = $FF           ; in the high byte of current_line
stopped_line    = $AA
stopped_text    = $AC           ; high byte 0: CONT is not possible
data_line       = $AE
data_text       = $B0
item_text       = $B2           ; where READ or INPUT takes its next item
name            = $B4
variable        = $B6
target          = $B8           ; the variable being assigned to
target_name     = $BA
input_text      = $BE           ; where an INPUT starts again
dimensioning    = $BD           ; bit 7: DIM, not a look-up
block_end       = $C7
moved_end       = $C9
line_address    = $CE
value           = $D0           ; the result of an expression
left_value      = $D8           ; an operator's left side
saved_x         = $E1
next_char       = $E2           ; the routine of scanner.s, which programs patch
this_char       = $E8
text            = $E9           ; the character being interpreted
seed            = $FA           ; the last number of RND

; A value is a register with a number in it, or a string's length and address.
TYPE_NUMBER     = $00
TYPE_STRING     = $FF
string_length   = value
string_address  = value + 1
descriptor      = value + 3     ; only for machine code
left_length     = left_value
left_address    = left_value + 1
HELD_LINK       = 3             ; in a string on the stack: what held_strings was before

EXPONENT        = 0
MANTISSA        = 1             ; four bytes, high first
SIGN            = 5             ; bit 7
GUARD           = 6
REGISTER_SIZE   = 7
NUMBER_SIZE     = 5             ; in memory
EXPONENT_BIAS   = $80
exponent        = value + EXPONENT
mantissa        = value + MANTISSA
sign            = value + SIGN
guard           = value + GUARD
left_exponent   = left_value + EXPONENT
left_mantissa   = left_value + MANTISSA
left_sign       = left_value + SIGN
left_guard      = left_value + GUARD

; --- Page 0: the arithmetic's own, and free between its calls
kept            = $85           ; three more registers, for the functions
argument        = $C0
factor          = $C7
figures         = argument      ; nine decimal digits
work            = $95           ; five bytes
bytes_left      = work + 4
slip            = $E0
whole_byte      = $8C
term            = $8D           ; the low byte of a constant's address
figure_count    = term
power_of_ten    = $8E
in_fraction     = $8F           ; -1 after the point
has_fraction    = in_fraction

; --- Page 1
digits          = $0100         ; a number as text
STACK_TOP       = $FE
STACK_RESERVE   = $40           ; for the digits, interrupts and routines that do not nest

; --- Page 2
scratch         = $0200         ; eight bytes that the graphics routines name as they need
key_code        = $0208         ; KEY_DOWN | column << 3 | row, or NO_KEY
key_modifier    = $0209
key_columns     = $020A
caps_lock       = $020C         ; bit 7
repeat_count    = $020E
draw_mode       = $0212
pattern         = $0213
pattern_phase   = $0214
pixel_mask      = $0215
graphics_x      = $0219
graphics_y      = $021A
hires_on        = $021F
is_16k          = $0220
cursor_row      = $0268         ; 1 is the top of the window
cursor_column   = $0269
console_flags   = $026A
paper           = $026B
ink             = $026C
cursor_phase    = $0271
timers          = $0272         ; three words that fall by one every 10 ms
key_timer       = timers
cursor_timer    = timers + 2
memory_mode     = $02C0
hires_base      = $02C1         ; the lowest address that HIRES uses
key             = $02DF         ; KEY_DOWN | ASCII until it is read
parameter_error = $02E0
parameter1      = $02E1         ; 16 bits each, for graphics and sound
parameter2      = $02E3
parameter3      = $02E5
parameter4      = $02E7
to_printer      = $02F1         ; bit 7
tracing         = $02F4         ; bit 7
bang_vector     = $02F5         ; the routine of !
cell_column     = $02F8
ampersand_jump  = $02FB

; --- What the two BASICs keep in different places
.if BASIC_1_0
else_allowed    = $2B
wanted_name     = $35
found_name      = $49
header          = $5E
tape_slow       = $67
rows_filled     = $0216         ; how far below graphics_y FILL has left the drawing
irq_jump        = $0228
nmi_jump        = $022B
irq_exit        = $0230         ; an RTI, with room for a jump
window_base     = $026D         ; the row above the window
window_rows     = $026F
.else
print_jump      = $0238
read_key_jump   = $023B
printer_jump    = $023E
status_jump     = $0241
irq_jump        = $0244
nmi_jump        = $0247
irq_exit        = $024A
tape_slow       = $024D
repeat_delay    = $024E         ; in keyboard scans
repeat_rate     = $024F
else_allowed    = $0252
printer_width   = $0256
screen_width    = $0257
printer_column  = $0258
screen_column   = $0259
tape_join       = $025A
tape_verify     = $025B
verify_errors   = $025C
window_second   = $0278
window_top      = $027A
window_scroll   = $027C         ; bytes that move in a scroll
window_rows     = $027E
wanted_name     = $027F
found_name      = $0293
header          = $02A8
tape_errors     = $02B1
.endif

; A tape's header, last byte first
file_start      = header + 1
file_end        = header + 3
file_autorun    = header + 5
file_type       = header + 6
array_kind      = header + 7    ; $FF for strings, and then $80 for integers
HEADER_SIZE     = 9
NAME_CAPACITY   = 16

; console_flags
CURSOR_ON       = $01
SCREEN_ON       = $02
PRINTER_ECHO    = $04
CLICK_OFF       = $08
ESCAPED         = $10
ALL_COLUMNS     = $20
DOUBLE_HEIGHT   = $40

; memory_mode
MODE_HIRES      = $01
MODE_RELEASED   = $02           ; the hires screen is not BASIC's to use

KEY_DOWN        = $80
NO_KEY          = $38
