; An organ on the speaker.
; kit77: board=explorer85 dialect=intel
;
; It plays a tune, and then the keys 1 to 8 play a scale. Any other key ends it. It fits the basic
; kit's 163 bytes, with its stack.

; A note of F Hz has a half cycle of TURNS/F turns of 24 states; its own loop takes three of them.
TURNS   EQU     64000

        ORG     0F800H
START:  LXI     SP,0F8A3H
        LXI     H,TUNE
NEXT:   MOV     C,M
        PUSH    H
        CALL    PLAY
        POP     H
        INX     H
        MOV     A,M
        ORA     A
        JNZ     NEXT
        CALL    CROUT
KEY:    CALL    GETCH
        CALL    PLAY
        JMP     KEY

; Shows the key in C, and plays its note for a fifth of a second.
PLAY:   MOV     A,C
        SUI     '1'
        CPI     8
        JNC     MONITR
        ADD     A
        ADI     LOW SCALE
        MOV     L,A
        MVI     H,HIGH SCALE
        CALL    ECHO
        MOV     E,M             ; the turns in a half cycle
        INX     H
        MOV     D,M             ; the half cycles in the note
HALF:   IN      ROMPA
        XRI     PASPKR
        OUT     ROMPA
        MOV     C,E
        CALL    SHORT
        DCR     D
        JNZ     HALF
        MVI     B,20            ; a gap before the next note
        JMP     PAUSE

; Waits for C turns, and for BC turns.
SHORT:  MVI     B,0
PAUSE:  DCX     B
        MOV     A,B
        ORA     C
        JNZ     PAUSE
        RET

SCALE:  DB      TURNS/262-3,262*2/5
        DB      TURNS/294-3,294*2/5
        DB      TURNS/330-3,330*2/5
        DB      TURNS/349-3,349*2/5
        DB      TURNS/392-3,392*2/5
        DB      TURNS/440-3,440*2/5
        DB      TURNS/494-3,494*2/5
        DB      TURNS/523-3,523*2/5

TUNE:   DB      '334554321123322',0     ; Beethoven's Ode to Joy

        END     START
