; PUTCH: prints the character in A on the terminal.
; Changes: F
; kit77: board=explorer85 dialect=intel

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
