; Calls that do not simply return. Each routine dawdles, so that a clock interrupt falls within it.
MAIN:   XRA     A
UNTAKEN: CNZ    DAWDLE
TAKEN:  CZ      EARLY
DEEP:   MVI     B,3
RECURSE: CALL   COUNTDOWN
SWAP:   CALL    BYXTHL
        DB      'AB',0
POPPED: CALL    BYPCHL
        DB      'CD',0
PUSHED: CALL    BYPUSH
        DB      7
SKIP:   CALL    SKIPPER
        JMP     WRONG
OWN:    CALL    OWNSTACK
TWO:    CALL    PARENT
DROP:   CALL    DISCARD
WRONG:  JMP     WRONG
ELSEWHERE: PUSH B
NESTED: CALL    DAWDLE
LAST:   NOP
SPIN:   JMP     SPIN

DAWDLE: PUSH    PSW
        PUSH    B
        LXI     B,1500
DAWDLE1: DCX    B
        MOV     A,B
        ORA     C
        JNZ     DAWDLE1
        POP     B
        POP     PSW
        RET

EARLY:  CALL    DAWDLE
        RNZ
        RZ
        JMP     WRONG

COUNTDOWN: DCR  B
        RZ
ITSELF: CALL    COUNTDOWN
UNWIND: CALL    DAWDLE
        RET

BYXTHL: XTHL
XTHL1:  MOV     A,M
        INX     H
        CALL    DAWDLE
        ORA     A
        JNZ     XTHL1
        XTHL
        RET

BYPCHL: POP     H
PCHL1:  MOV     A,M
        INX     H
        ORA     A
        JZ      PCHL2
        CALL    DAWDLE
        JMP     PCHL1
PCHL2:  PCHL

BYPUSH: POP     H
        MOV     A,M
PUSH1:  INX     H
        PUSH    H
        CALL    DAWDLE
        RET

SKIPPER: XTHL
        INX     H
        INX     H
        INX     H
        XTHL
        RET

OWNSTACK: LXI   H,0
        DAD     SP
        LXI     SP,STACK
OWN1:   PUSH    H
        CALL    DAWDLE
        POP     H
        SPHL
        RET

PARENT: CALL    CHILD
        JMP     WRONG
CHILD:  POP     H               ; returns for its parent too
        RET

DISCARD: CALL   DAWDLE
        POP     H
        JMP     ELSEWHERE

        DS      300
STACK:
        END     MAIN
