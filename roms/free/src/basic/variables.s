; Variables, laid out as on 1.1. Each is two bytes of name and a cell of five: a number, a string's
; length and address, or an integer with its high byte first. Bit 7 of the name's bytes gives the kind.

NAME_SIZE     = 2
NUMBER_CELL   = NUMBER_SIZE
STRING_CELL   = 3
INTEGER_CELL  = 2
VARIABLE_SIZE = NAME_SIZE + NUMBER_CELL
KIND_BIT      = $80             ; second byte: a string; both: an integer; first: a function

        piece
parse_name:
        jsr this_char
        jsr is_letter
        jcc syntax_error
        sta name
        ldx #0
@char:  jsr next_char
        bcc :+
        jsr is_letter
        bcc @kind
:       cpx #0                  ; two characters count
        bne @char
        tax
        bne @char
@kind:  stx name+1
        cmp #'$'
        beq :+
        cmp #'%'
        bne @done
        lda name
        ora #KIND_BIT
        sta name
:       txa
        ora #KIND_BIT
        sta name+1
        jmp next_char
@done:  rts

        piece
; `variable` = the cell of the variable or element that the text names; made if it is new.
parse_variable:
        jsr parse_name
        cmp #'('
        jeq find_element
find_or_make_variable:
        jsr find_variable
        bcs @done
        lda #VARIABLE_SIZE
        ldx #variable
        jsr open_gap
        lda #VARIABLE_SIZE
        add_a_to arrays_start
        ldy #VARIABLE_SIZE - 1
        lda #0
:       sta (variable),y
        dey
        bne :-
        jsr store_name
        jmp skip_name
@done:  rts

        piece
store_name:
        ldy #0
        lda name
        sta (variable),y
        iny
        lda name+1
        sta (variable),y
        rts

        piece
; Carry set and `variable` = the cell of `name`; or clear and the end of the variables.
find_variable:
        ldy #0
        lda variables_start
        ldx variables_start+1
@page:  stx variable+1
@next:  sta variable
        cpx arrays_start+1
        bcc :+
        bne @absent
        cmp arrays_start
        bcs @absent
:       lda (variable),y
        cmp name
        bne @other
        jsr is_named
        beq skip_name
        ldy #0
@other: lda variable
        clc
        adc #VARIABLE_SIZE
        bcc @next
        inx
        bcs @page
@absent:
        clc
        rts

skip_name:
        lda #NAME_SIZE
; By A bytes. Sets the carry.
advance_variable:
        add_a_to variable
        sec
        rts

        piece
is_named:
        ldy #0
        lda (variable),y
        cmp name
        bne :+
        iny
        lda (variable),y
        cmp name+1
:       rts

        piece
; Reading a variable does not make it, so no array moves in the course of an expression.
evaluate_variable:
        jsr parse_name
        cmp #'('
        bne :+
        jsr find_element
        jmp load_variable
:       jsr find_variable
        bcs load_variable
        set16 variable, @nothing
        bne load_variable
@nothing: .res NUMBER_CELL

load_variable:
        bit name+1
        bmi :+
        lda #TYPE_NUMBER
        sta value_type
        lda variable
        ldy variable+1
        jmp load_value
:       ldy #STRING_CELL - 1
:       lda (variable),y
        sta value,y
        dey
        bpl :-
        bit name
        jpl set_string_length
        tay
        lda value+1
        jmp set_signed

        piece
parse_target:
        jsr parse_variable
        copy16 target, variable
        copy16 target_name, name
        rts

        piece
do_let: jsr parse_target
        lda #TOKEN_EQUAL
        jsr expect
        jsr evaluate
assign: bit target_name+1
        bmi :+
        jsr require_number
assign_real:
        lda target
        ldy target+1
        jmp store_value
:       bit target_name
        jpl assign_string
assign_integer:
        jsr round
        jsr require_signed_word
        copy16 value, mantissa+2
        ldy #INTEGER_CELL - 1
; Copies bytes Y to 0 of the value to the target.
store_bytes:
        lda value,y
        sta (target),y
        dey
        bpl store_bytes
        rts
