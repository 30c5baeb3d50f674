; Kit77's front panel monitor for the Heathkit H8, compatible with Heath's PAM-8.
; kit77: board=h8
;
; The first KiB holds the published routines and tables, each at its published address. The second
; holds what no program calls: the start-up, the clock handler and the commands. The RAM cells,
; ports and bit names are the ones that k77asm predefines for the board.
;
; While a program is stopped or interrupted, its registers are in a frame on its own stack.

FRAME.SP EQU    0               ; only a copy: SP is the frame's address + FRAME.SIZE
FRAME.PC EQU    10              ; PSW, BC, DE and HL lie between the two
FRAME.SIZE EQU  12

; CTLFLG in each of the monitor's modes.
RUNNING EQU     CB.SPK + CB.CLI + CB.SSI
STOPPED EQU     RUNNING + CB.MTL
STEPPING EQU    STOPPED - CB.SSI

; What IP.PAD reads.
PAD.CANCEL EQU  157Q
PAD.MEM EQU     057Q
PAD.RTM EQU     056Q            ; 0 with MEM

DARK    EQU     377Q            ; a digit with no segment lit

        INCLUDE vectors.inc
        INCLUDE tape.inc
        INCLUDE panel.inc

        ASSERT  $ <= 0400H
        ORG     0400H
        INCLUDE start.inc
        INCLUDE clock.inc
        INCLUDE commands.inc
        ASSERT  $ <= 0800H

        END
