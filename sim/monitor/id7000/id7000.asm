; Kit77's monitor for the DDE ID-7000: utility routines that are compatible with those of
; "ID-7000 Utility Routines" (Dansk Data Elektronik, 1976), and a stand-in for DEBUG.
; kit77: dialect=intel

; The I/O status byte has a field of two bits for each logical device.
IOSB    EQU     0000H
F_CONSOLE EQU   00000011B
F_READER EQU    00001100B
F_PUNCH EQU     00110000B
F_LIST  EQU     11000000B

; The jumps to the user's drivers.
USERCI  EQU     0001H
USERCO  EQU     0004H
USERRI  EQU     0007H
USERPO  EQU     000AH
USERLO  EQU     000DH

; The ID-7004 serial module.
TTYDATA EQU     0AH
TTYSTAT EQU     0BH
TTYCTRL EQU     0BH
TTYSEND EQU     01H
TTYBREAK EQU    04H
TTYRECV EQU     10H
FRAMING EQU     0FFH            ; the control word that INLD is meant to set

; The ID-7006 reader/punch module.
PTRDATA EQU     0CH
PTPDATA EQU     0CH
PTSTAT  EQU     0DH
PTRREADY EQU    10H
PTPREADY EQU    80H

LF      EQU     0AH
CR      EQU     0DH
XON     EQU     11H
XOFF    EQU     13H
RUBOUT  EQU     7FH

        INCLUDE "devices.asm"
        INCLUDE "loader.asm"
        INCLUDE "debug.asm"

        END
