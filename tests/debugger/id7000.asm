; Console calls, and a halt.
MAIN:   MVI     C,'H'
SHOW:   CALL    CO
ASK:    CALL    CI
GOT:    MVI     B,77
QUIT:   HLT
        END     MAIN
