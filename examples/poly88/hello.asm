; Greets you in three alphabets of the VTI: ASCII, Greek and blocks.
; kit77: board=poly88

        ORG     2000H
HELLO:  CALL    CLEAR
        LXI     H,TEXT
NEXT:   MOV     A,M
        ORA     A
        JZ      BLOCKS
        CALL    WH1
        INX     H
        JMP     NEXT

; DSPLY shows only characters, so blocks go straight into the screen. A 0 bit is lit.
BLOCKS: LXI     H,VTI+64
        MVI     B,18
RULE:   MVI     M,101101B       ; the middle block of both columns
        INX     H
        DCR     B
        JNZ     RULE
        RET

TEXT:   DB      'Hello, Poly-88 ',80H,81H,82H,0DH,0DH,0

        END     HELLO
