; BINDEC: stores HL in decimal at DE, with no leading zeros and then a 0 byte, at which it leaves
; DE.
; Changes: A F DE
; kit77: cpu=8080 dialect=intel

        PUBLIC  BINDEC
        EXTRN   DIV16

        CSEG
BINDEC: PUSH    H
        CALL    DIGITS
        POP     H
        XRA     A
        STAX    D
        RET

; Stores the digits of HL / 10, if it has any, and then the last digit.
DIGITS: PUSH    D
        LXI     D,10
        CALL    DIV16
        MOV     A,E
        POP     D
        PUSH    PSW
        MOV     A,H
        ORA     L
        CNZ     DIGITS
        POP     PSW
        ADI     '0'
        STAX    D
        INX     D
        RET

        END
