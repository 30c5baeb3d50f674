; PUTCH: prints the character in A on the console, through the BDOS.
; Changes: F
; kit77: board=cpm dialect=intel

        PUBLIC  PUTCH

        CSEG
CONOUT  EQU     2

PUTCH:  PUSH    PSW
        PUSH    B
        PUSH    D
        PUSH    H
        MOV     E,A
        MVI     C,CONOUT
        CALL    BDOS
        POP     H
        POP     D
        POP     B
        POP     PSW
        RET

        END
