; Subroutines and loops. Each keeps a frame on the stack: its keyword's token, the text pointer
; and line to come back to, and for FOR the variable's address, the step and the limit.

FRAME_TOKEN    = STACK + 1
FRAME_TEXT     = STACK + 2
FRAME_LINE     = STACK + 4
FRAME_VARIABLE = STACK + 6
FRAME_STEP     = STACK + 8
FRAME_LIMIT    = FRAME_STEP + NUMBER_SIZE
SHORT_FRAME    = FRAME_VARIABLE - FRAME_TOKEN
FOR_FRAME      = FRAME_LIMIT + NUMBER_SIZE - FRAME_TOKEN

        piece
do_gosub:
        jsr evaluate_line
        jsr skip_statement
        ldy #TOKEN_GOSUB
        bne :+
do_repeat:
        ldy #TOKEN_REPEAT
:       drop_return_address
push_frame:
        jsr check_stack
        push16 current_line
        push16 text
        tya
        pha
        cmp #TOKEN_GOSUB
        bne :+
        jsr go_to_line
:       jmp run_statements

        piece
do_pop: clc
        bcc :+
do_return:
        sec
:       jne syntax_error
        drop_return_address
        ror counter
        jsr skip_for_frames
        cmp #TOKEN_GOSUB
        jne no_gosub_error
        bit counter
        bpl drop_short_frame
        jsr resume_frame
drop_short_frame:
        lda #SHORT_FRAME
        jsr frame_after
        txs
        jmp run_statements

do_until:
        jsr evaluate
        lda exponent            ; or the length of a string
        bne do_pull
        drop_return_address
        jsr find_repeat
        txs
        jsr resume_frame
        jmp run_statements

do_pull:
        drop_return_address
        jsr find_repeat
        beq drop_short_frame

        piece
; X = the stack pointer that has the innermost REPEAT on top.
find_repeat:
        tsx
        jsr skip_for_frames_from
        cmp #TOKEN_REPEAT
        jne bad_until_error
        rts

        piece
; X = the stack pointer that has the first frame other than FOR on top, and A = its token.
skip_for_frames:
        tsx
skip_for_frames_from:
        inx
        inx
:       lda FRAME_TOKEN,x
        cmp #TOKEN_FOR
        bne :+
        jsr after_for_frame
        bne :-
:       rts

        piece
after_for_frame:
        lda #FOR_FRAME
; X += A.
frame_after:
        stx saved_x
        clc
        adc saved_x
        tax
        rts

        piece
resume_frame:
        lda FRAME_TEXT,x
        sta text
        lda FRAME_TEXT+1,x
        sta text+1
        lda FRAME_LINE,x
        sta current_line
        lda FRAME_LINE+1,x
        sta current_line+1
        rts
