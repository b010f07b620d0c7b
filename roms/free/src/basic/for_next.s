; FOR and NEXT.

do_for: jsr do_let
        lda target_name         ; neither a string nor an integer variable,
        ora target_name+1
        jmi syntax_error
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
        .repeat VALUE_SIZE      ; room for the step
        pha
        .endrepeat
        ldy #VALUE_SIZE - 1
:       lda value,y
        pha
        dey
        bpl :-
        lda #1
        jsr set_byte
        jsr this_char
        cmp #TOKEN_STEP
        bne :+
        jsr next_char
        jsr evaluate_number
:       tsx
        .repeat VALUE_SIZE, index
        lda value+index
        sta STACK+1+VALUE_SIZE+index,x
        .endrepeat
        push16 target
        ldy #TOKEN_FOR
        jmp push_frame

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

do_next:
        drop_return_address
        lda #0
        sta target+1
        jsr this_char
        beq @find
@named: jsr parse_target
@find:  jsr find_for
        jne next_without_for_error
        txs
        lda FRAME_VARIABLE,x
        sta target
        lda FRAME_VARIABLE+1,x
        sta target+1
        ldy #0
        clc
        .repeat VALUE_SIZE, index
        lda (target),y
        adc FRAME_STEP+index,x
        sta (target),y
        sta left_value+index
        iny
        .endrepeat
        jvs missing_range
        lda #FRAME_LIMIT - FRAME_TOKEN
        jsr load_from_frame
        jsr compare_numbers
        sta counter
        lda #FRAME_STEP - FRAME_TOKEN
        jsr load_from_frame
        jsr relation_to_zero
        tsx
        cmp counter             ; past the limit in the direction of the step?
        beq @finished
        jsr resume_frame
        jmp run_statements
@finished:
        jsr after_for_frame
        txs
        jsr accept_comma
        beq @named
        jmp run_statements

; The value at offset A of the caller's top frame.
load_from_frame:
        tsx
        jsr frame_after
        .repeat VALUE_SIZE, index
        lda FRAME_TOKEN+2+index,x
        sta value+index
        .endrepeat
        rts
