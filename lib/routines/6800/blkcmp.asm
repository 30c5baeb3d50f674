* BLKCMP: compares two blocks. X points at three words: the first, the second and the count. Sets Z
* if they are the same. Otherwise X is left at the first difference in the second block, and C is
* set if the first block has the smaller byte there.
* Changes: A B X CC
* kit77: cpu=6800 dialect=motorola

        XDEF    BLKCMP

        PSCT
BLKCMP  LDAA    2,X
        LDAB    3,X
        STAA    SECOND
        STAB    SECOND+1
        LDAA    4,X
        LDAB    5,X
        LDX     0,X
        STX     FIRST
NEXT    SUBB    #1
        SBCA    #0
        BCS     SAME
        PSHA
        LDX     FIRST
        LDAA    0,X
        INX
        STX     FIRST
        LDX     SECOND
        CMPA    0,X
        PULA
        BNE     DONE
        INX
        STX     SECOND
        BRA     NEXT
SAME    CLRA
DONE    RTS

        DSCT
FIRST   RMB     2
SECOND  RMB     2

        END
