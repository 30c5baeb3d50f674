; The screen's driver.

; DSPLY: shows the character in A, or obeys it. Keeps all registers, and enables interrupts.
; Within it HL is the cursor, D the screen's first page, and E the page after its last.
        ASSERT  $ EQ 007FH
DSPLY:  PUSH    PSW
        PUSH    B
        PUSH    D
        PUSH    H
        LHLD    SCEND           ; and SCRHM
        XCHG
        LHLD    POS
        MVI     M,BLANK         ; the cursor goes out
        CPI     ' '
        JC      CONTROL
        CPI     RUBOUT
        JZ      BACKUP
        ORI     GLYPH
        MOV     M,A
ONWARD: INX     H
CHECK:  MOV     A,H
        CMP     E
        JZ      SCROLL
SETTLE: SHLD    POS
        MVI     M,CURSOR
        JMP     IORET

BACKUP: DCX     H
        JMP     CHECK

CONTROL:
        MVI     B,8-1
        CPI     TAB
        JZ      SKIP
        MVI     B,COLUMNS-1
        CPI     CR
        JZ      SKIP
        CPI     CANCEL
        JZ      KILL
        SUI     HOME
        JZ      TOP
        DCR     A               ; FORMFD?
        JNZ     CHECK

        MOV     H,D
        MOV     L,A             ; 0
        MOV     A,E
ERASE:  MVI     M,BLANK
        INX     H
        CMP     H
        JNZ     ERASE
TOP:    MVI     L,0
        MOV     H,D
        JMP     SETTLE

; Goes past the end of the field whose width is B+1.
SKIP:   MOV     A,L
        ORA     B
        MOV     L,A
        JMP     ONWARD

SCROLL: MOV     A,D
        SUB     E
        MOV     B,A
        MVI     C,COLUMNS       ; BC is minus the size of all rows but one
        MOV     H,D
        MOV     L,C
        MVI     E,0
        CALL    MOVE
        XCHG                    ; the last row

; Blanks the cursor's row from right to left.
KILL:   MOV     A,L
        ORI     COLUMNS-1
        MOV     L,A
        MVI     B,COLUMNS-1     ; the cursor takes the first cell
WIPE:   MVI     M,BLANK
        DCX     H
        DCR     B
        JNZ     WIPE
        JMP     SETTLE

; MOVE: copies minus BC bytes upward from HL to DE.
        PIN     0100H
MOVE:   MOV     A,M
        INX     H
        STAX    D
        INX     D
        INR     C
        JNZ     MOVE
        INR     B
        JNZ     MOVE
        RET
