; Puts HELLO on the H8's digits, beeps, and waits for a key.
; kit77: board=h8

        ORG     2040H
HELLO:  MVI     A,UO.DDU        ; the digits are ours now
        STA     .MFLAG
        LXI     D,TEXT
        LXI     H,FPLEDS
        MVI     B,9
COPY:   LDAX    D
        MOV     M,A
        INX     D
        INX     H
        DCR     B
        JNZ     COPY
        CALL    ALARM
        CALL    RCK
        HLT                     ; back to the monitor

; A 0 bit is lit.
TEXT:   DB      92H,8CH,8FH, 8FH,81H,0FFH, 0FFH,92H,80H

        END     HELLO
