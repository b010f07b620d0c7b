; Typed text to tokens and back.

        piece
; Tokenizes the line buffer in place from `text` on. Y = the offset of its closing zero.
tokenize:
        lda text
        sec
        sbc #line_buffer
        tax                     ; reads at X and writes at `counter`
        stx counter
@next:  lda line_buffer,x
        beq @end
        cmp #QUOTE
        beq @quoted
        cmp #'?'
        bne :+
        lda #TOKEN_PRINT
        bne @token
:       cmp #' '
        beq @token
        jsr is_digit
        bcc @token
        jsr match_keyword
@token: jsr store_token
        cmp #TOKEN_REM
        beq @remark_text
        cmp #TOKEN_DATA
        bne @next
@data:  lda line_buffer,x
        beq @end
        cmp #':'
        beq @next
        cmp #QUOTE
        bne :+
        jsr copy_quoted
        jmp @data
:       jsr store_token
        bne @data
@quoted:
        jsr copy_quoted
        jmp @next
@remark:
        jsr store_token
@remark_text:
        lda line_buffer,x
        bne @remark
@end:   ldy counter
        sta line_buffer,y
        rts

        piece
copy_quoted:
        jsr store_token
        lda line_buffer,x
        beq :+
        cmp #QUOTE
        bne copy_quoted
store_token:                    ; leaves Z clear
        ldy counter
        sta line_buffer,y
        inc counter
        inx
:       rts

        piece
; A = the token of the keyword at X, with X on its last character; or else the character at X.
match_keyword:
        stx terminator
        jsr first_keyword
@keyword:
        ldx terminator
        ldy #0
        lda (pointer),y
        beq @none
:       eor line_buffer,x
        bne :+
        inx
        iny
        lda (pointer),y
        bne :-
:       cmp #$80                ; only the mark of the last letter differs
        bne @different
        lda subscripts
        rts
@different:
        jsr next_keyword
        bne @keyword
@none:  lda line_buffer,x
        rts

        piece
; `pointer` walks the names, and `subscripts` holds the token of the one that it is at.
first_keyword:
        set16 pointer, keyword_names
        lda #FIRST_TOKEN
        sta subscripts
        rts

        piece
next_keyword:                   ; leaves Z clear
        ldy #$FF
:       iny
        lda (pointer),y
        bpl :-
        iny
        tya
        jsr advance_pointer
        inc subscripts
        rts

        piece
; Prints the keyword of token A; any other byte as it is.
print_keyword:
        cmp #LAST_TOKEN + 1
        bcs :+
        cmp #FIRST_TOKEN
        bcs :++
:       jmp print_char
:       tax
        jsr first_keyword
:       cpx subscripts
        beq :+
        jsr next_keyword
        bne :-
:       ldy #0
; Prints from offset Y of `pointer` to a character that has bit 7 set.
print_marked_text:
        lda (pointer),y
        pha
        and #ASCII_MASK
        jsr print_char
        iny
        pla
        bpl print_marked_text
        rts
