; Cuts the source into pieces, which place.py fits between the fixed addresses.
;
; A piece runs from one `piece` to the next. Nothing may fall or branch out of it: `jeq` and its
; kin reach anywhere. The source is assembled twice, first with MEASURING set, for the sizes.
;
; Each pass prints what place.py needs to know: the pieces, the entry points, and where an RTS may
; lead.

        .feature ubiquitous_idents

.enum Rule
        anywhere
        within_page
        fixed
.endenum

.ifndef MEASURING
        .include "places.inc"
.endif
        .org ROM_START / 2
piece_count .set 0

.macro end_piece
        .if piece_count = 0
        .elseif piece_rule = Rule::fixed
                .out .sprintf("fixed %X %X", piece_address, * - piece_start)
        .elseif piece_rule = Rule::within_page
                .out .sprintf("within_page %X %X", piece_address, * - piece_start)
        .else
                .out .sprintf("anywhere %X %X", piece_address, * - piece_start)
        .endif
.endmacro

; `piece`, `piece within_page`, or `piece fixed` with its address on BASIC 1.1 and on 1.0. On a BASIC
; for which none is given, it may go anywhere.
.macro piece rule, on_1_1, on_1_0
        end_piece
        .ifndef MEASURING
                .org .ident(.sprintf("place_%d", piece_count))
        .endif
        piece_start .set *
        piece_address .set *
        piece_rule .set Rule::anywhere
        piece_count .set piece_count + 1
        .if .xmatch(rule, within_page)
                piece_rule .set Rule::within_page
        .endif
        .if BASIC_1_0
                fix_piece on_1_0
        .else
                fix_piece on_1_1
        .endif
.endmacro

.macro fix_piece address
        .ifnblank address
                piece_rule .set Rule::fixed
                piece_address .set address
        .endif
.endmacro

; An address that programs may call. place.py puts the routine there, or else a jump to it.
.macro entry on_1_1, on_1_0, routine
        .if BASIC_1_0
                print_entry on_1_0, routine
        .else
                print_entry on_1_1, routine
        .endif
.endmacro

.macro print_entry address, routine
        .ifnblank address
                .out .sprintf("entry %X %X", address, routine)
        .endif
.endmacro

.macro jsr routine
        .byte OPCODE_JSR
        .addr routine
        .out .sprintf("return %X 0", *)
.endmacro

; Cells of a table whose routines are reached by an RTS.
.macro pushed routine, r2, r3, r4, r5, r6, r7
        .ifnblank routine
                .out .sprintf("pushed %X 0", *)
                .addr routine - 1
                pushed r2, r3, r4, r5, r6, r7
        .endif
.endmacro

; A cell of a table whose routines are reached by an indirect jump.
.macro pointed routine
        .out .sprintf("pointed %X 0", *)
        .addr routine
.endmacro

; A branch if `target` is a little way back in this piece, or else a branch over a jump.
.macro reach target, branch, opposite
        .if .defined(target)
                .if .const(target)
                        .if target >= piece_start && target <= * && * + 2 - target <= 128
                                branch target
                                .exitmacro
                        .endif
                .endif
        .endif
        opposite * + 5
        jmp target
.endmacro

.macro jeq target
        reach target, beq, bne
.endmacro
.macro jne target
        reach target, bne, beq
.endmacro
.macro jmi target
        reach target, bmi, bpl
.endmacro
.macro jpl target
        reach target, bpl, bmi
.endmacro
.macro jcs target
        reach target, bcs, bcc
.endmacro
.macro jcc target
        reach target, bcc, bcs
.endmacro
