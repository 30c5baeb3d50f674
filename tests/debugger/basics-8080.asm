; A loop, two routines and some data. basics-6800.asm has the same labels, so one script serves all.
MAIN:   MVI     A,0
FIRST:  STA     COUNT
LOOP:   CALL    OUTER
BACK:   LDA     COUNT
CHECK:  CPI     5
AGAIN:  JNZ     LOOP
DONE:   LXI     H,1234H
STORE:  SHLD    TOTAL
PUT:    STA     BUFFER+2
LAST:   NOP
SPIN:   JMP     SPIN

OUTER:  CALL    INNER
LEAVE:  RET

INNER:  LDA     COUNT
BUMP:   INR     A
SAVE:   STA     COUNT
SAVED:  RET

DOUBLE: ADD     A
        RET

COUNT:  DB      9
TOTAL:  DW      0
BUFFER: DB      1,2,3,4
TEXT:   DB      'HELLO',0
        END     MAIN
