; DECBIN: HL = the decimal number at DE, the low 16 bits. Leaves DE at the first character that is
; not a digit.
; Changes: A F DE HL
; kit77: cpu=8080 dialect=intel

        PUBLIC  DECBIN

        CSEG
DECBIN: LXI     H,0
NEXT:   LDAX    D
        SUI     '0'
        CPI     10
        RNC
        PUSH    D
        MOV     D,H
        MOV     E,L
        DAD     H
        DAD     H
        DAD     D
        DAD     H               ; times 10
        MOV     E,A
        MVI     D,0
        DAD     D
        POP     D
        INX     D
        JMP     NEXT

        END
