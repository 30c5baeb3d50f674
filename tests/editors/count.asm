; kit77: board=h8
; Counts to three. count-6800.asm has the same labels, so that one test serves both.
MAIN:   XRA     A
CLEAR:  STA     COUNT
LOOP:   CALL    BUMP
BACK:   CPI     3
AGAIN:  JNZ     LOOP
DONE:   LXI     H,1234H
STORE:  SHLD    TOTAL
FINISH: HLT

BUMP:   LDA     COUNT
PLUS:   INR     A
SAVE:   STA     COUNT
SAVED:  RET

COUNT:  DB      9
TOTAL:  DW      0
TABLE:  DB      1,2,3,4,5,6,7,8,9,10
        END     MAIN
