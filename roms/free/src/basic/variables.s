; Variables. Each is two bytes of name and a five-byte cell, whose last byte is kept free for the
; exponent of a fraction. Bit 7 of the name's bytes gives the kind.

NAME_SIZE     = 2
NUMBER_CELL   = 5
STRING_CELL   = 3
INTEGER_CELL  = 2
VARIABLE_SIZE = NAME_SIZE + NUMBER_CELL
KIND_BIT      = $80             ; second byte: a string; both: an integer; first: a function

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

store_name:
        ldy #0
        lda name
        sta (variable),y
        iny
        lda name+1
        sta (variable),y
        rts

; Carry set and `variable` = the cell of `name`; or clear and the end of the variables.
find_variable:
        copy16 variable, variables_start
@next:  compare16 variable, arrays_start
        bcs @absent
        jsr is_named
        beq skip_name
        lda #VARIABLE_SIZE
        add_a_to variable
        jmp @next
@absent:
        clc
        rts

skip_name:
        lda #NAME_SIZE
        add_a_to variable
        sec
        rts

is_named:
        ldy #0
        lda (variable),y
        cmp name
        bne :+
        iny
        lda (variable),y
        cmp name+1
:       rts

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
@nothing: .res VALUE_SIZE

load_variable:
        ldy #VALUE_SIZE - 1
:       lda (variable),y
        sta value,y
        dey
        bpl :-
        ldx #TYPE_NUMBER
        bit name+1
        bpl :+
        ldx #TYPE_STRING
        bit name
        bpl :+
        ldy value+1
        jmp set_signed
:       stx value_type
        rts

parse_target:
        jsr parse_variable
        copy16 target, variable
        copy16 target_name, name
        rts

do_let: jsr parse_target
        lda #TOKEN_EQUAL
        jsr expect
        jsr evaluate
assign: ldy #VALUE_SIZE - 1
        bit target_name+1
        bpl @number
        bit target_name
        jpl assign_string
        jsr require_number
        jsr require_signed_word
        ldy #INTEGER_CELL - 1
@number:
        jsr require_number
; Copies bytes Y to 0 of the value to the target.
store_value:
        lda value,y
        sta (target),y
        dey
        bpl store_value
        rts
