; A small loader with a timing fault, which docs/debugging.md finds.
; It reads 256 bytes of the next file's body with the ROM's routines, and shows its progress.

start_tape  = $E76A
find_leader = $E735
read_byte   = $E6C9
stop_tape   = $E93D

target      = $5000
status_line = $BB80
MARKER      = $24
HEADER_SIZE = 9

        .export start, load, show_progress, done, read_byte, target

start:  jsr start_tape
        jsr find_leader
@mark:  jsr read_byte
        cmp #MARKER
        bne @mark
        ldx #HEADER_SIZE
@skip:  jsr read_byte
        dex
        bne @skip
@name:  jsr read_byte
        cmp #0
        bne @name
load:   jsr read_byte
        sta target,x
        inx
        beq done
        txa
        and #$3F
        bne load
        jsr show_progress       ; every 64 bytes
        jmp load
done:   jmp stop_tape

; Fills the status line and the five rows below with a letter for the quarter that has come.
show_progress:
        txa
        rol
        rol
        rol
        and #3
        ora #'@'
        ldy #240
@fill:  sta status_line-1,y
        dey
        bne @fill
        rts
