* Calls that do not simply return.
MAIN    LDAB    #3
RECURSE BSR     DOWN
POPPED  JSR     BYJMP
        FCB     1,2,0
SWAP    JSR     BYSLOT
        FCB     7
TWO     JSR     PARENT
DROP    JSR     DISCARD
WRONG   BRA     WRONG
ELSEWH  PSHA
LAST    NOP
SPIN    BRA     SPIN

DOWN    DECB
        BEQ     UNWIND
ITSELF  BSR     DOWN
UNWIND  RTS

BYJMP   TSX
        LDX     0,X
        INS
        INS
JMP1    LDAA    0,X
        BEQ     JMP2
        INX
        BSR     UNWIND
        BRA     JMP1
JMP2    JMP     1,X

BYSLOT  TSX
        INC     1,X
SLOT1   RTS

PARENT  BSR     CHILD
        BRA     WRONG
CHILD   INS
        INS
        RTS

DISCARD INS
        INS
        JMP     ELSEWH
        END     MAIN
