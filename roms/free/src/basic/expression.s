; Expressions, by precedence climbing. The result is in `value` and `value_type`.

PRECEDENCE_NOT      = 3
PRECEDENCE_RELATION = 4
PRECEDENCE_NEGATE   = 7

; One bit for each of the three tokens, in their order.
IS_GREATER = 1
IS_EQUAL   = 2
IS_LESS    = 4
RELATIONS  = TOKEN_GREATER - TOKEN_PLUS     ; an operator from here up is a relation

        piece
;                  +  -  *  /  ^  AND OR
precedences: .byte 5, 5, 6, 6, 8, 2,  1
             .res 3, PRECEDENCE_RELATION
operators:   pushed add, subtract, multiply, divide, power, bitwise_and, bitwise_or

        piece
evaluate:
        keep_pace 200
        lda #0
; Takes in only the operators that bind more tightly than A.
evaluate_above:
        pha
        jsr check_stack
        jsr evaluate_operand
@operator:
        jsr this_char
        sec
        sbc #TOKEN_PLUS
        tay
        pla
        cpy #TOKEN_LESS - TOKEN_PLUS + 1
        bcs @done
        cmp precedences,y
        bcs @done
        pha
        jsr parse_operator
        pha
        bit value_type
        bpl :+
        tsx
        txa
        sec
        sbc #SIGN
        jsr hold_string_at
        bmi :++
:       jsr round
:       ldx #SIGN
:       lda value,x
        pha
        dex
        bpl :-
        lda value_type
        pha
        lda precedences,y
        jsr evaluate_above
        pla
        cmp value_type
        jne type_mismatch_error
        ldx #<-GUARD
:       pla
        sta left_guard,x
        inx
        bne :-
        stx left_guard
        pla
        jsr apply_operator
        jmp @operator
@done:  rts

        piece
; Steps over operator Y. A = Y, or for a relation RELATIONS plus its bits. Keeps Y.
parse_operator:
        cpy #RELATIONS
        bcs :+
        jsr next_char
        tya
        rts
:       lda #0
        sta terminator
        jsr this_char
@sign:  sec
        sbc #TOKEN_GREATER
        cmp #3
        bcs @done
        tax
        lda @bits,x
        bit terminator
        jne syntax_error
        ora terminator
        sta terminator
        jsr next_char
        jmp @sign
@done:  lda terminator
        adc #RELATIONS - 1      ; the carry is set
        rts
@bits:  .byte IS_GREATER, IS_EQUAL, IS_LESS

        piece
apply_operator:
        bit value_type
        bmi @strings
        cmp #RELATIONS
        bcs @relation
        asl
        tax
        jump_through operators
@strings:
        ldx left_value+HELD_LINK
        stx held_strings
        tax
        jeq concatenate
        cmp #RELATIONS
        jcc type_mismatch_error
@relation:
        sbc #RELATIONS
        sta terminator
        bit value_type
        bpl :+
        jsr compare_strings
        bne :++
:       jsr compare_numbers
:       and terminator
        jne set_true
        jmp set_false

        piece
evaluate_operand:
        jsr this_char
        jcc parse_decimal
        jsr is_letter
        jcs evaluate_variable
        cmp #FIRST_FUNCTION
        bcs @function
        cmp #QUOTE
        jeq parse_quoted
        cmp #'.'
        jeq parse_decimal
        cmp #'('
        beq evaluate_bracket
        tax
        jsr next_char
        cpx #'#'
        jeq parse_hex
        cpx #TOKEN_PLUS
        beq evaluate_operand
        cpx #TOKEN_FN
        jeq call_function
        cpx #TOKEN_NOT
        beq @not
        cpx #TOKEN_MINUS
        bne @syntax
        lda #PRECEDENCE_NEGATE
        jsr evaluate_above
        jsr require_number
        jmp negate
@not:   lda #PRECEDENCE_NOT
        jsr evaluate_above
        jsr require_number
        jmp bitwise_not
@function:
        cmp #LAST_TOKEN + 1
        bcs @syntax
        jmp evaluate_function
@syntax:
        jmp syntax_error

evaluate_bracket:
        jsr expect_open
        jsr evaluate
        jmp expect_close
