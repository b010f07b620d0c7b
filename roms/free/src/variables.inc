; Pages 0 and 2. Whatever programs read or write is where BASIC 1.1 has it, and the system
; routines use no other page 0 bytes than 1.1's do, because games claim all the rest.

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
held_strings    = $27           ; not 0 while an expression has a string on the stack
value_type      = $28
least_room      = $2A           ; with fewer bytes free, strings are collected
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
line_address    = $CE
value           = $D0           ; the result of an expression
left_value      = $D8           ; an operator's left side
saved_x         = $E1
next_char_jump  = $E2
this_char_jump  = $E8
text            = $E9           ; the character being interpreted
seed            = $FB           ; four bytes, for RND

; A value is a register with a number in it, or a string's length and address.
TYPE_NUMBER     = $00
TYPE_STRING     = $FF
string_length   = value
string_address  = value + 1
left_length     = left_value
left_address    = left_value + 1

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
print_jump      = $0238
read_key_jump   = $023B
printer_jump    = $023E
status_jump     = $0241
irq_jump        = $0244
nmi_jump        = $0247
irq_exit        = $024A         ; an RTI, with room for a jump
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
cursor_row      = $0268         ; 1 is the top of the window
cursor_column   = $0269
console_flags   = $026A
paper           = $026B
ink             = $026C
cursor_phase    = $0271
key_timer       = $0272         ; three counters that fall by one every 10 ms
cursor_timer    = $0274
wait_timer      = $0276
window_second   = $0278
window_top      = $027A
window_scroll   = $027C         ; bytes that move in a scroll
window_rows     = $027E
wanted_name     = $027F
found_name      = $0293
NAME_CAPACITY   = 16
header          = $02A8         ; the tape header, last byte first
file_start      = $02A9
file_end        = $02AB
file_autorun    = $02AD
file_type       = $02AE
array_kind      = $02AF         ; $FF for strings, and then $80 for integers
HEADER_SIZE     = 9
tape_errors     = $02B1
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
ampersand_jump  = $02FB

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
