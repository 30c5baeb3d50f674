; BINHEX: stores HL as four hex digits at DE, and then a 0 byte, at which it leaves DE.
; Changes: A F DE
; kit77: cpu=8080 dialect=intel

        PUBLIC  BINHEX
        EXTRN   HEXDIG

        CSEG
BINHEX: MOV     A,H
        CALL    TWO
        MOV     A,L
        CALL    TWO
        XRA     A
        STAX    D
        RET

TWO:    PUSH    PSW
        RRC
        RRC
        RRC
        RRC
        CALL    ONE
        POP     PSW
ONE:    CALL    HEXDIG
        STAX    D
        INX     D
        RET

        END
