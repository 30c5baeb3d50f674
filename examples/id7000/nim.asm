; Nim on the Teletype.
; kit77: board=id7000 dialect=intel
;
; A move takes any number of matches from one row, and whoever takes the last match wins. Type the
; row and then the number. The machine makes no mistakes, but you start, and you can win.

ROWS    EQU     3
LF      EQU     0AH
CR      EQU     0DH

        ORG     100H
START:  MVI     C,0             ; every device is the TTY
        CALL    ISET
        LXI     H,MATCHES
        MVI     M,3
        INX     H
        MVI     M,5
        INX     H
        MVI     M,7
        LXI     H,T_RULES
        CALL    PRINT

TURN:   CALL    SHOW
        CALL    YOUR_MOVE
        CALL    LARGEST
        LXI     H,T_YOU_WIN
        JZ      FINISH
        CALL    MY_MOVE
        CALL    LARGEST
        JNZ     TURN
        LXI     H,T_I_WIN
FINISH: CALL    PRINT
        JMP     DEBUG

; Asks until it gets a move that can be made, and makes it.
YOUR_MOVE:
        LXI     H,T_ROW
        CALL    ASK
        CPI     ROWS
        JNC     YOUR_MOVE
        MOV     E,A
        LXI     H,T_HOW_MANY
        CALL    ASK
        MVI     D,0
        LXI     H,MATCHES
        DAD     D
        CMP     M
        JNC     YOUR_MOVE
        CMA                     ; minus the number typed
        ADD     M
        MOV     M,A
        RET

; Leaves rows whose exclusive OR is zero, which wins. If they are so already, it takes one match.
MY_MOVE:
        LXI     H,MATCHES+2
        MOV     A,M
        DCX     H
        XRA     M
        DCX     H
        XRA     M
        JZ      STALL
        MOV     B,A
FIND_ROW:
        MOV     A,M
        XRA     B
        CMP     M
        JC      LEAVE
        INX     H
        JMP     FIND_ROW
STALL:  CALL    LARGEST
        DCR     A
LEAVE:  MOV     B,A             ; what is left in the row at HL
        MOV     A,M
        SUB     B
        MOV     M,B
        MOV     B,A
        MOV     A,L
        SUI     LOW (MATCHES-1)
        MOV     E,A
        LXI     H,T_I_TAKE
        CALL    PRINT
        MOV     A,B
        CALL    DIGIT
        LXI     H,T_FROM_ROW
        CALL    PRINT
        MOV     A,E
DIGIT:  ADI     '0'
        MOV     C,A
        JMP     CO

; Points HL at the longest row, with its length in A, and Z set if that is 0.
LARGEST:
        LXI     H,MATCHES
        LXI     D,MATCHES+1
        CALL    LONGER
        LXI     D,MATCHES+2
        CALL    LONGER
        MOV     A,M
        ORA     A
        RET
LONGER: LDAX    D
        CMP     M
        RC
        XCHG
        RET

SHOW:   LXI     D,MATCHES
        MVI     B,1
SHOW_ROW:
        LXI     H,T_NEW_LINE
        CALL    PRINT
        MOV     A,B
        CALL    DIGIT
        LDAX    D
SHOW_MATCH:
        ORA     A
        JZ      SHOWN
        PUSH    PSW
        LXI     H,T_MATCH
        CALL    PRINT
        POP     PSW
        DCR     A
        JMP     SHOW_MATCH
SHOWN:  INX     D
        INR     B
        MOV     A,B
        CPI     ROWS+1
        JNZ     SHOW_ROW
        RET

; Prints the question at HL, and gives in A one less than the digit that is typed.
ASK:    CALL    PRINT
ASK_KEY:
        CALL    CI
        ANI     7FH
        CPI     ' '+1
        JC      ASK_KEY
        MOV     C,A
        CALL    CO
        MOV     A,C
        SUI     '1'
        RET

; Prints the text at HL, up to a 00.
PRINT:  MOV     A,M
        ORA     A
        RZ
        MOV     C,A
        CALL    CO
        INX     H
        JMP     PRINT

T_RULES:    DB  'NIM: WHOEVER TAKES THE LAST MATCH WINS.',0
T_NEW_LINE: DB  CR,LF,0
T_MATCH:    DB  ' |',0
T_ROW:      DB  CR,LF,'ROW? ',0
T_HOW_MANY: DB  '  HOW MANY? ',0
T_I_TAKE:   DB  CR,LF,'I TAKE ',0
T_FROM_ROW: DB  ' FROM ROW ',0
T_YOU_WIN:  DB  CR,LF,'YOU WIN.',0
T_I_WIN:    DB  CR,LF,'I WIN.',0

MATCHES:    DS  ROWS

        END     START
