; Wormholes, inline arguments and a keyboard handler.
MAIN:   MVI     A,'H'
SHOW:   CALL    WH1
TAPEON: CALL    SETUP
        DB      6,0AAH,40H,0CEH
        DB      0
ASK:    CALL    WH0
GOT:    CPI     'Q'
QUIT:   RZ
        LHLD    SRA5
        SHLD    CHAIN+1
        LXI     H,HANDLER
        SHLD    SRA5
        MVI     B,77
SPIN:   JMP     SPIN

HANDLER: NOP
CHAIN:  JMP     0
        END     MAIN
