* RANDOM: A:B = the next of 65535 pseudo-random numbers, none of them 0. The word at RNDVAL holds
* the last; store a seed there first.
* Changes: A B CC
*
* A xorshift generator: x ^= x << 7, x ^= x >> 9, x ^= x << 8. A seed of 0 is taken as 1.
* kit77: cpu=6800 dialect=motorola

        XDEF    RANDOM,RNDVAL

        PSCT
RANDOM  LDAA    RNDVAL
        ORAA    RNDVAL+1
        BNE     MIX
        INC     RNDVAL+1
MIX     LDAA    RNDVAL
        LDAB    RNDVAL+1
        LSRA                    ; one place right and eight left
        RORB
        TBA
        LDAB    #0
        RORB
        EORA    RNDVAL
        EORB    RNDVAL+1
        STAA    RNDVAL
        STAB    RNDVAL+1
        LSRA
        EORA    RNDVAL+1
        STAA    RNDVAL+1
        TAB
        EORA    RNDVAL
        STAA    RNDVAL
        RTS

        DSCT
RNDVAL  RMB     2

        END
