; Snake. Steer with W, A, S and D, and eat the Greek alphabet. Q gives up.
; kit77: board=poly88
;
; The screen is the playing field: what the head runs into is read from the screen itself. The
; snake's cells are kept in a ring, so that a move only adds a head and rubs out a tail.

ROW     EQU     64
EMPTY   EQU     7FH             ; blocks: a 0 bit is lit
BODY    EQU     00H
WALL    EQU     80H+'#'
ALPHA   EQU     80H
GROWTH  EQU     4               ; cells for each meal
TICKS   EQU     6               ; sixtieths of a second for each move

        ORG     2000H
SNAKE:  CALL    CLEAR
        CALL    FENCE
        LXI     H,1
        SHLD    HEADING
        SHLD    SEED
        LXI     H,VTI+8*ROW+8
        SHLD    RING
        MVI     M,BODY
        XRA     A
        STA     HEAD
        STA     TAIL
        STA     SCORE
        MVI     A,GROWTH
        STA     OWED
        MVI     A,ALPHA
        STA     VTI+8*ROW+24
        CALL    TALLY

TURN:   CALL    PAUSE
        CALL    STEER
        JZ      OVER
        LDA     HEAD
        CALL    CELL
        LHLD    HEADING
        DAD     D               ; where the head goes
        MOV     A,M
        CPI     EMPTY
        JZ      CRAWL
        SUI     ALPHA
        CPI     32
        JNC     OVER            ; a wall, or itself
        MVI     M,BODY
        PUSH    H
        CALL    EAT
        POP     H

CRAWL:  MVI     M,BODY
        PUSH    H
        LXI     H,HEAD
        INR     M
        MOV     A,M
        CALL    SLOT
        POP     D
        MOV     M,E
        INX     H
        MOV     M,D
        LXI     H,OWED
        DCR     M
        JP      TURN            ; still growing
        INR     M
        LXI     H,TAIL
        MOV     A,M
        INR     M
        CALL    CELL
        MVI     A,EMPTY
        STAX    D
        JMP     TURN

OVER:   LXI     H,LOST
        JMP     PRINT           ; and so back to the monitor

; Waits for the clock.
PAUSE:  LXI     H,TIMER
        MOV     A,M
        ADI     TICKS
IDLE:   CMP     M
        JNZ     IDLE
        RET

; Obeys a key, if one is waiting. Returns Z for Q.
STEER:  LDA     KBUFF
        ORA     A
        RNZ
        CALL    LCFLD
        LXI     H,-ROW
        CPI     'W'
        JZ      FACE
        LXI     H,ROW
        CPI     'S'
        JZ      FACE
        LXI     H,-1
        CPI     'A'
        JZ      FACE
        LXI     H,1
        CPI     'D'
        JZ      FACE
        CPI     'Q'
        RET
FACE:   SHLD    HEADING
        ORA     A
        RET

; Scores a meal, and serves the next letter on an empty cell. The ring holds 256 cells, so the
; snake stops growing after 50 meals.
EAT:    LXI     H,SCORE
        MOV     A,M
        ADI     1
        DAA
        MOV     M,A
        CALL    TALLY
        LDA     HEAD
        LXI     H,TAIL
        SUB     M
        CPI     50*GROWTH
        JNC     SERVE
        LXI     H,OWED
        MOV     A,M
        ADI     GROWTH
        MOV     M,A
SERVE:  CALL    RANDOM
        MOV     A,H
        ANI     3
        ORI     HIGH(VTI)
        MOV     H,A
        CPI     HIGH(VTI)
        JNZ     VACANT
        MOV     A,L
        CPI     ROW
        JC      SERVE           ; the score's row
VACANT: MOV     A,M
        CPI     EMPTY
        JNZ     SERVE
        LDA     SCORE
        ANI     0FH
        ORI     ALPHA
        MOV     M,A
        RET

; Returns the next number in HL: five times the last, plus a little that depends on the time.
RANDOM: LHLD    SEED
        MOV     D,H
        MOV     E,L
        DAD     H
        DAD     H
        DAD     D
        LDA     TIMER
        ORI     1
        MOV     E,A
        MVI     D,35H
        DAD     D
        SHLD    SEED
        RET

; SLOT points HL at entry A of the ring. CELL fetches that entry into DE.
SLOT:   MOV     L,A
        MVI     H,0
        DAD     H
        LXI     D,RING
        DAD     D
        RET
CELL:   CALL    SLOT
        MOV     E,M
        INX     H
        MOV     D,M
        RET

; Walls round all but the top row.
FENCE:  LXI     H,VTI+ROW
        LXI     D,1
        MVI     B,ROW-1
        CALL    LINE
        LXI     D,ROW
        MVI     B,14
        CALL    LINE
        LXI     D,-1
        MVI     B,ROW-1
        CALL    LINE
        LXI     D,-ROW
        MVI     B,14
LINE:   MVI     M,WALL
        DAD     D
        DCR     B
        JNZ     LINE
        RET

TALLY:  LXI     H,CAPTION
        CALL    PRINT
        LDA     SCORE
        JMP     BYTE

PRINT:  MOV     A,M
        ORA     A
        RZ
        CALL    WH1
        INX     H
        JMP     PRINT

CAPTION:
        DB      0BH,'W A S D steer, Q quits.   Score ',0
LOST:   DB      '   Game over',0

HEADING:
        DS      2               ; what a move adds to the head's address
SEED:   DS      2
HEAD:   DS      1               ; indexes into RING
TAIL:   DS      1
OWED:   DS      1               ; moves in which the tail stays
SCORE:  DS      1               ; in BCD
RING:   DS      2*256

        END     SNAKE
