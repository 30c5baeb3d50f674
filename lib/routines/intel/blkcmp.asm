; BLKCMP: compares BC bytes at HL with those at DE. Sets Z if they are the same. Otherwise HL and DE
; are left at the first difference, and the carry is set if the byte at HL is the smaller.
; Changes: A F BC DE HL
; kit77: cpu=8080 dialect=intel

        PUBLIC  BLKCMP

        CSEG
BLKCMP: MOV     A,B
        ORA     C
        RZ
        XCHG
        LDAX    D
        CMP     M
        XCHG
        RNZ
        INX     H
        INX     D
        DCX     B
        JMP     BLKCMP

        END
