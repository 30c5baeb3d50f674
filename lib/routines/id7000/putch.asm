; PUTCH: prints the character in A on the CONSOLE.
; Changes: F
; kit77: board=id7000 dialect=intel

        PUBLIC  PUTCH

        CSEG
PUTCH:  PUSH    PSW
        PUSH    B
        MOV     C,A
        CALL    CO
        POP     B
        POP     PSW
        RET

        END
