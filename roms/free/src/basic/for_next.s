; FOR and NEXT.

; A and Y point at a field of the frame at X.
.macro point_into_frame field
        txa
        clc
        adc #<field
        ldy #>field
.endmacro

        piece
do_for: jsr do_let
        bit target_name
        jmi syntax_error        ; not an integer variable,
        jsr require_number      ; nor a string,
        compare16 target, arrays_start
        jcs syntax_error        ; nor an element, which may move
        drop_return_address
        jsr find_for
        bne :+
        jsr after_for_frame     ; a loop that starts again replaces its old frame
        txs
:       lda #TOKEN_TO
        jsr expect
        jsr evaluate_number
        lsr guard               ; 1.1 does not round the limit
        jsr push_number
        lda #<one
        jsr load_constant
        lda #TOKEN_STEP
        jsr accept
        bne :+
        jsr evaluate_number
:       jsr push_number
        push16 target
        ldy #TOKEN_FOR
        jmp push_frame

        piece
; Z set and X = the stack pointer that has the loop of `target` on top; any loop if its high
; byte is 0. Only loops inside the innermost subroutine count.
find_for:
        tsx
        inx
        inx
@frame: lda FRAME_TOKEN,x
        cmp #TOKEN_FOR
        bne @done
        lda target+1
        beq @done
        cmp FRAME_VARIABLE+1,x
        bne :+
        lda target
        cmp FRAME_VARIABLE,x
        beq @done
:       jsr after_for_frame
        bne @frame
@done:  rts

        piece
do_next:
        bne :+
        drop_return_address
        lda #0
        sta target+1
        beq @find
:       drop_return_address
@named: jsr parse_target
@find:  jsr find_for
        jne next_without_for_error
        txs
        lda FRAME_VARIABLE,x
        sta target
        lda FRAME_VARIABLE+1,x
        sta target+1
        point_into_frame FRAME_STEP
        jsr load_value
        jsr signum
        tax
        inx
        lda @past_limit,x
        sta counter
        lda target
        ldy target+1
        jsr add_stored
        jsr store_at_pointer    ; where add_stored left it
        tsx
        point_into_frame FRAME_LIMIT
        jsr load_left
        jsr compare_numbers
        tsx
        cmp counter
        beq @finished
        jsr resume_frame
        jmp run_statements
@finished:
        jsr after_for_frame
        txs
        jsr accept_comma
        beq @named
        jmp run_statements
; How the limit stands to the variable at the end, for a step below, at and above 0.
@past_limit: .byte IS_GREATER, IS_EQUAL, IS_LESS

        piece
; Puts the value on the caller's stack, as it is stored in memory.
push_number:
        pull16 other_pointer
        .repeat NUMBER_SIZE
        pha
        .endrepeat
        tsx
        inx
        push16 other_pointer
        txa
        ldy #>STACK
        jmp store_value
