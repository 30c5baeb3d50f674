; The front panel: the way in, the display, and the reading of a command.
;
; While the panel runs, the interrupted program is on top of the stack, a word each:
;       PC, SP, HL, DE, BC, PSW, and the interrupt's own return address

; KSR: the handler for the keyboard.
        ASSERT  $ EQ 010DH
KSR:    IN      KBDATA
KSRKEY: CPI     CTRLZ
        LXI     H,KBUFF
        JNZ     IOPUT

; SAVE: enters the panel from a handler.
        ASSERT  $ EQ 0117H
SAVE:   LXI     H,10            ; four pairs and the return address
        DAD     SP
        PUSH    H
        DCX     H
        MOV     B,M
        DCX     H
        MOV     C,M
        PUSH    B

; WARM: clears the screen, and puts up the two arrows. DISP steps over them.
UPAT    EQU     5*COLUMNS+17
RIGHTAT EQU     11*COLUMNS+6
        ASSERT  $ EQ 0121H
WARM:   CALL    CLEAR
        LHLD    SCEND           ; H is SCRHM
        INR     H
        MVI     L,LOW(UPAT)
        MVI     M,UPARROW
        INR     H
        MVI     L,LOW(RIGHTAT)
        MVI     M,RIGHTAR
        JMP     DISP

; DISP: draws the panel. First comes a row for each pair, with the bytes about where it points.
        ASSERT  $ EQ 0134H
DISP:   LXI     H,0
        DAD     SP
        MVI     A,CANCEL        ; the last command's echo
        CALL    DSPLY
        MVI     A,HOME
        CALL    DSPLY
        MVI     C,LOW(NAMES)
PAIR:   MOV     E,M
        INX     H
        MOV     D,M
        INX     H
        MVI     B,HIGH(NAMES)   ; HEXO8 does not keep it
        STC
        CALL    FLDSY
        CALL    FLDSY
        CALL    BLK
        CALL    DEOUT
        MOV     A,C
        CPI     LOW(LETTERS)
        JZ      FLAGS
        DCX     D
        DCX     D
        DCX     D
        CALL    HEXO8
        JMP     PAIR

; E holds the flags. Each is rotated into the carry, to show its letter or a space.
FLAGS:  CALL    TABBER
        MOV     A,E
        RRC
        CALL    FLDSY           ; carry
        MOV     A,E
        RLC
        CALL    FLDSY           ; sign
        RLC
        CALL    FLDSY           ; zero
        JMP     MEMORY

; FLDSY: shows the character at BC if carry is set, or else a space, and advances BC.
        PIN     017CH
FLDSY:  PUSH    PSW
        LDAX    B
        CC      DSPLY
        CNC     BLK
        INX     B
        POP     PSW
        RET

; Eight rows of eight bytes, of which the fifth starts at WINDOW.
MEMORY: LHLD    WINDOW
        LXI     B,-4*8
        DAD     B
        XCHG
        MVI     C,8
        CALL    CROUT
        CALL    CROUT
ROW:    CALL    DEOUT
        CALL    TABBER          ; over the arrow
        MVI     A,RUBOUT
        CALL    DSPLY
        MVI     B,8
        CALL    D2
        DCR     C
        JNZ     ROW

; A command is any hex digits, which are stored at WINDOW, and a key. Its routine gets WINDOW in
; HL and the key in B, and returns to DISP.
        CALL    HEXC
        MOV     A,L
        LHLD    WINDOW
        INR     C
        DCR     C
        JZ      DECODE
        MOV     M,A
DECODE: LXI     D,DISP
        PUSH    D
        LXI     D,KEYS-1
FIND:   INX     D
        LDAX    D
        ORA     A
        RZ                      ; any other key only redraws
        INX     D
        CMP     B
        JNZ     FIND
        LDAX    D
        MOV     E,A
        MVI     D,HIGH(TAPE)
        PUSH    D
        RET

; The routines are all in TAPE's page.
KEYS:   DB      ' ',LOW(FORWARD)
        DB      BS,LOW(BACK)
        DB      CR,LOW(DOWN)
        DB      LF,LOW(UP)
        DB      'L',LOW(LOOK)
        DB      'I',LOW(FOLLOW)
        DB      'J',LOW(JUMBO)
        DB      'S',LOW(SELECT)
        DB      'G',LOW(GO)
        DB      'X',LOW(GO)
        DB      'T',LOW(TAPE)
        DB      0

NAMES:  DB      'PCSPHLDEBCAF'
LETTERS:
        DB      'CMZ'
        ASSERT  HIGH(NAMES) EQ HIGH(LETTERS)
