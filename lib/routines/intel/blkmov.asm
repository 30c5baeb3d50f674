; BLKMOV: copies BC bytes from HL to DE. The blocks may overlap, and BC may be 0.
; Changes: A F BC DE HL
; kit77: cpu=8080 dialect=intel

        PUBLIC  BLKMOV

        CSEG
BLKMOV: MOV     A,L
        SUB     E
        MOV     A,H
        SBB     D
        JC      BACK
UP:     MOV     A,B
        ORA     C
        RZ
        MOV     A,M
        STAX    D
        INX     H
        INX     D
        DCX     B
        JMP     UP

; A move to a higher address starts from the end.
BACK:   DAD     B
        XCHG
        DAD     B
        XCHG
DOWN:   MOV     A,B
        ORA     C
        RZ
        DCX     H
        DCX     D
        MOV     A,M
        STAX    D
        DCX     B
        JMP     DOWN

        END
