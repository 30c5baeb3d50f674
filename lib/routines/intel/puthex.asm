; PUTHEX: prints HL as four hex digits.
; Changes: A F
; kit77: cpu=8080 dialect=intel

        PUBLIC  PUTHEX
        EXTRN   PUTBYT

        CSEG
PUTHEX: MOV     A,H
        CALL    PUTBYT
        MOV     A,L
        JMP     PUTBYT

        END
