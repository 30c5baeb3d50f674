; HEXBIN: HL = the hex number at DE, in either case, the low 16 bits. Leaves DE at the first
; character that is not a digit.
; Changes: A F DE HL
; kit77: cpu=8080 dialect=intel

        PUBLIC  HEXBIN

        CSEG
HEXBIN: LXI     H,0
NEXT:   LDAX    D
        SUI     '0'
        CPI     10
        JC      DIGIT
        LDAX    D
        ORI     'a'-'A'
        SUI     'a'
        CPI     6
        RNC
        ADI     10
DIGIT:  DAD     H
        DAD     H
        DAD     H
        DAD     H
        ORA     L
        MOV     L,A
        INX     D
        JMP     NEXT

        END
