; A boot EPROM for the Microdisc. It readies BASIC, loads the file SYSTEMDOS from drive A, and runs it.
;
; Every disk that boots has the directory of Oric DOS, or just enough of one to name that file. A
; sector of it has the next one's track and sector, a spare byte, and then the entries.

.include "hardware.inc"
.include "macros.inc"

; Disks count on these addresses: one lets its first sector spill over the last two.
basic_version   = $C007         ; 0 for BASIC 1.0, and 1 for 1.1
drive_table     = $C013
buffer          = $C023
wanted_name     = $C12C
run_address     = $C14B
SYSTEM_TITLE    = $9FD0
command_line    = $35

; Free while BASIC is not running.
pointer         = $0C
destination     = $0E
tries_left      = $10
bytes_left      = tries_left

DIRECTORY_PLACE = 18            ; in the first sector: a sector, and then its track
FIRST_ENTRY     = 3
ENTRY_SIZE      = 16
NAME_SIZE       = 9
ENTRY_PLACE     = NAME_SIZE + 2 ; the file's first sector, and then its track
FIRST_ITEM      = 2
HEADER_MARK     = $FF
HEADER_SIZE     = 8
STATUS_TEXT     = TEXT_SCREEN + 2
STATUS_WIDTH    = 34

.macro copy_segment name
        .import .ident(.concat("__", name, "_LOAD__")), .ident(.concat("__", name, "_RUN__"))
        .import .ident(.concat("__", name, "_SIZE__"))
        ldx #<.ident(.concat("__", name, "_SIZE__"))
:       lda .ident(.concat("__", name, "_LOAD__")) - 1,x
        sta .ident(.concat("__", name, "_RUN__")) - 1,x
        dex
        bne :-
.endmacro

.include "banks.s"
.include "basic.s"
.include "controller.s"

; Programs boot again by a jump to where the original's reset vector points.
        .segment "RESTART"
restart:
        jmp reset

        .segment "VECTORS"
        .addr ignore, restart, ignore

        .code
ignore: rti

reset:  sei
        cld
        ldx #$FF
        txs
        inx
        txa
:       sta $00,x
        sta $0200,x
        sta $C000,x
        sta $C100,x
        inx
        bne :-
        sta SYSTEM_TITLE
        copy_segment "BANKS"
        copy_segment "HANDOVER"
        jsr start_basic
        point_at insert_text
        jsr show_status
        ldx #system_name - names
        jsr find_file
        bcc :+
        point_at no_system_text
        jmp give_up
:       jsr load_file
        point_at SYSTEM_TITLE
        jsr show_status
        ldx #bootup_name - names
        jsr find_file
        bcs :++
        ldx #BOOTUP_SIZE - 1
:       lda bootup_command,x
        sta command_line,x
        dex
        bpl :-
:       jmp hand_over

; Looks for the name at offset X of `names`. Carry clear, and X and A = the file's first sector and
; track, if it is there.
find_file:
        ldy #0
:       lda names,x
        sta wanted_name,y
        inx
        iny
        cpy #NAME_SIZE
        bne :-
@ask:   jsr restore
        ldx #1
        lda #0
        ldy #<drive_table
        jsr try_sector
        bcs @ask
        lda drive_table
        beq @absent
        ldx #1
        lda #0
        jsr read_sector
        ldx buffer+DIRECTORY_PLACE
        lda buffer+DIRECTORY_PLACE+1
@sector:
        cpx #0
        beq @absent
        jsr read_sector
        ldy #FIRST_ENTRY
@entry: ldx #0
        sty pointer
:       lda buffer,y
        cmp wanted_name,x
        bne @next
        iny
        inx
        cpx #NAME_SIZE
        bne :-
        ldx buffer+ENTRY_PLACE-NAME_SIZE,y
        lda buffer+ENTRY_PLACE-NAME_SIZE+1,y
        clc
        rts
@next:  lda pointer
        clc
        adc #ENTRY_SIZE
        tay
        cpy #<(FIRST_ENTRY - ENTRY_SIZE)
        bne @entry
        ldx buffer+1
        lda buffer
        jmp @sector
@absent:
        sec
        rts

; Loads the file that starts in sector X of track A. After a sector's link come items: a header, a
; count and so many bytes, or a zero. The first is a header whatever its mark, and says where to run.
load_file:
        jsr read_sector
        copy16 run_address, buffer+FIRST_ITEM+6
        ldy #FIRST_ITEM
@header:
        lda buffer+2,y
        sta destination
        lda buffer+3,y
        sta destination+1
        tya
        clc
        adc #HEADER_SIZE
        tay
        bcs @link
@item:  lda buffer,y
        cmp #HEADER_MARK
        beq @header
        sta bytes_left
        ldx #0
@byte:  iny
        beq @link
        lda bytes_left
        beq @item
        dec bytes_left
        lda buffer,y
        sta (destination,x)
        inc16 destination
        jmp @byte
@link:  ldx buffer+1
        beq @done
        lda buffer
        jsr read_sector
        ldy #FIRST_ITEM
        bne @item
@done:  rts

give_up:
        jsr show_status
:       jmp :-

; Fills the status line with the text at A (low) and Y (high).
show_status:
        sta pointer
        sty pointer+1
        ldy #STATUS_WIDTH - 1
        lda #' '
:       sta STATUS_TEXT,y
        dey
        bpl :-
:       iny
        lda (pointer),y
        beq :+
        sta STATUS_TEXT,y
        cpy #STATUS_WIDTH - 1
        bne :-
:       rts

names:
system_name:    .byte "SYSTEMDOS"
bootup_name:    .byte "BOOTUPCOM"
bootup_command: .byte "!BOOTUP", 0
BOOTUP_SIZE = * - bootup_command
; The first byte of each gives the ink.
insert_text:     .byte WHITE, "Waiting for a disk in drive A", 0
no_system_text:  .byte WHITE, "This disk has no system", 0
unreadable_text: .byte WHITE, "This disk cannot be read", 0
