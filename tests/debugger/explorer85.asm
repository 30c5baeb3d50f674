; Console calls, and a jump to the monitor.
MAIN:   MVI     C,'H'
SHOW:   CALL    ECHO
ASK:    CALL    CI
GOT:    MVI     B,77
QUIT:   JMP     MONITR
        END     MAIN
