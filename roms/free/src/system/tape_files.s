; Headers, names and bodies.

HEADER_MARK     = $24
FILE_BASIC      = $00
FILE_ARRAY      = $40
FILE_CODE       = $80
AUTORUN         = $C7
NAME_GAP_HALVES = 32            ; time for the loading machine to print the name

        piece   fixed, $E4A9
skip_file:
        jsr show_found
; Reads headers until one has the wanted name; an empty name wants any.
find_file:
        jsr find_leader
:       jsr read_byte
        cmp #HEADER_MARK
        bne :-
read_header:
.if !BASIC_1_0
        stx tape_errors         ; a leader may start badly
.endif
        jmp read_header_bytes

        piece
read_header_bytes:
        ldx #HEADER_SIZE - 1
:       jsr read_byte
        sta header,x
        dex
        bpl :-
@name:  inx
@skip:  jsr read_byte
        sta found_name,x
        beq @compare
        cpx #NAME_CAPACITY
        bcc @name
        bcs @skip
@compare:
        lda wanted_name
        beq @match
:       lda found_name,x
        cmp wanted_name,x
        jne skip_file
        dex
        bpl :-
@match: ldx #0
        rts

        piece
; Loads or verifies the body. Keeps nothing on the stack, which a file may load over.
read_body:
        jsr rewind_file
@byte:  jsr read_byte
.if !BASIC_1_0
        ldx tape_verify
        bne @verify
.endif
        sta (tape_address),y
@next:  jsr next_tape_address
        bcc @byte
        rts
.if !BASIC_1_0
@verify:
        cmp (tape_address),y
        beq @next
        inc16 verify_errors
        jmp @next
.endif

        piece
; Y = 0.
rewind_file:
        copy16 tape_address, file_start
        ldy #0
        rts

        piece
; Carry set after the last byte.
next_tape_address:
        compare16 tape_address, file_end
        inc tape_address
        beq :+
        rts
:       inc tape_address+1
        rts

        piece
write_header:
        jsr write_leader
        lda #HEADER_MARK
        jsr write_byte
        ldx #HEADER_SIZE - 1
:       lda header,x
        jsr write_byte
        dex
        bpl :-
:       inx
        lda wanted_name,x
        jsr write_byte
        lda wanted_name,x
        bne :-
        ldx #NAME_GAP_HALVES
        jmp write_shorts

        piece
write_body:
        jsr rewind_file
:       lda (tape_address),y
        jsr write_byte
        jsr next_tape_address
        bcc :-
        ldx #2                  ; the odd half-wave, and the edge that ends it
        jmp write_shorts
