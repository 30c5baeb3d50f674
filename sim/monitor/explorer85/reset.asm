; After a reset: the ports, the cells, and the terminal's speed.

WIDE    EQU     64              ; columns
NARROW  EQU     32

POWER_ON:
        LXI     SP,STACK
        MVI     A,SOD_HIGH+SET_MASKS+BUTTON_ONLY
        SIM
        MVI     A,PA_OUTPUTS
        OUT     ROMDDRA
        XRA     A
        OUT     ROMPA
        LXI     H,SERIN
        SHLD    INDRV
        LXI     H,SEROUT
        SHLD    OUTDRV

; Jumper S17 picks the width. A line of D holds a quarter as many bytes as there are columns.
        IN      ROMPA
        ANI     PAWIDE
        MVI     A,A_OUTPUT+HANDSHAKES
        MVI     B,WIDE-1
        JNZ     SET_WIDTH
        MVI     A,A_OUTPUT
        MVI     B,NARROW-1
SET_WIDTH:
        STA     CSRCOPY
        OUT     RAMCSR
        MOV     A,B
        STA     LASTCOL
        RRC
        RRC
        ANI     3FH
        STA     DUMPMSK

        CALL    TIME_SPACE
        JMP     SIGN_ON

; Waits for a space, which is low for six bits, and times it in turns of 84 states. That gives the
; bit time in the 14 states of the drivers' delay loops; the rest of a driver's loop takes 6 more.
DRIVER_TURNS EQU 6

TIME_SPACE:
        RIM
        ORA     A
        JP      TIME_SPACE      ; the line must be idle first
AWAIT_SPACE:
        RIM
        ORA     A
        JM      AWAIT_SPACE
        LXI     H,-DRIVER_TURNS
SPACE_LOW:
        INX     H               ;  6
        MVI     A,4             ;  7
SPACE_PAUSE:
        DCR     A               ; 16 in all
        JNZ     SPACE_PAUSE     ; 37 in all
        RIM                     ;  4
        ORA     A               ;  4
        JP      SPACE_LOW       ; 10
        MOV     A,H
        ORA     A
        JM      TIME_SPACE      ; too short for any terminal

        RAR
        MOV     D,A
        MOV     A,L
        RAR
        MOV     E,A
        INR     H
        INR     L
        SHLD    BITTIME
        INR     D
        INR     E
        XCHG
        SHLD    HALFBIT

        MVI     B,5             ; let the rest of the space go by
SPACE_BIT:
        LHLD    BITTIME
SPACE_DELAY:
        DCR     L
        JNZ     SPACE_DELAY
        DCR     H
        JNZ     SPACE_DELAY
        DCR     B
        JNZ     SPACE_BIT
        RET
