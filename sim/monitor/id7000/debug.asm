; A stand-in for DEBUG. Nothing is known of DDE's program but its report at F02C and its / key, so
; the rest of this is Kit77's invention. Like DDE's it talks to the TTY directly, whatever the status
; byte says, and does not use the utility routines.
;
;       Dfirst last     show memory; without last, 16 bytes
;       Saddress bytes  store
;       Gaddress        go
;       L               load Intel hex from the READER, with INLD
;       /               show the byte at the reported address, and then the bytes after it

; Its RAM, which the real machine is not known to have.
DEBUG_STACK EQU 0F7FAH
RAM_TOP EQU     0F7FAH          ; the end of the RAM from 0
POINTER EQU     0F7FCH          ; what / shows next
SIGNATURE EQU   0F7FEH          ; holds WARM once the power has been on
WARM    EQU     0A577H

RAM_LIMIT EQU   0E0H            ; the page at which RAM must end

        ORG     0F000H
DEBUG:  JMP     BEGIN

; A key to A, without its parity bit. The simulator knows that DEBUG waits by this loop's address.
        ASSERT  $ EQ 0F003H
READ_KEY:
        IN      TTYSTAT
        ANI     TTYRECV
        JZ      READ_KEY
        ASSERT  $ EQ 0F00AH
        IN      TTYDATA
        ANI     7FH
        RET

NEW_LINE:
        MVI     A,CR
        CALL    PUT_CHAR
        MVI     A,LF

; Prints A, and changes nothing.
PUT_CHAR:
        PUSH    PSW
PUT_WAIT:
        IN      TTYSTAT
        ANI     TTYSEND
        JZ      PUT_WAIT
        POP     PSW
        OUT     TTYDATA
        RET

; REPORT: prints BC, and DE and HL on the next line.
        ASSERT  $ LE 0F02CH
        ORG     0F02CH
REPORT: LXI     SP,DEBUG_STACK
        SHLD    POINTER
        LXI     H,T_REPORT
        CALL    PUT_TEXT
        MOV     H,B
        MOV     L,C
        CALL    PUT_WORD
        CALL    NEW_LINE
        CALL    PUT_BLANK
        CALL    PUT_BLANK
        XCHG
        CALL    PUT_WORD
        CALL    PUT_BLANK
        LHLD    POINTER
        CALL    PUT_WORD
        JMP     END_LINE

; After a reset or a program. Only the first time does it touch the status byte.
BEGIN:  DI
        LXI     SP,DEBUG_STACK
        MVI     A,FRAMING
        OUT     TTYCTRL
        LHLD    SIGNATURE
        LXI     D,-WARM
        DAD     D
        MOV     A,H
        ORA     L
        CNZ     POWER_ON
END_LINE:
        CALL    NEW_LINE
PROMPT: LXI     SP,DEBUG_STACK
        MVI     A,'>'
        CALL    PUT_CHAR
COMMAND:
        CALL    GET_KEY
        CPI     ' '
        JZ      COMMAND
        CPI     CR
        JZ      PROMPT
        CPI     'D'
        JZ      DUMP
        CPI     'S'
        JZ      STORE
        CPI     'G'
        JZ      GO
        CPI     'L'
        JZ      LOAD
        CPI     '/'
        JZ      EXAMINE
REFUSE: MVI     A,'?'
        CALL    PUT_CHAR
        JMP     END_LINE

; Makes every device the TTY, finds the end of RAM without changing it, and signs on.
POWER_ON:
        LXI     H,WARM
        SHLD    SIGNATURE
        LXI     H,0
        SHLD    POINTER
        MOV     M,L
        ASSERT  IOSB EQ 0
PROBE:  DCX     H
        INR     H               ; the last byte of the next page
        MOV     A,M
        CMA
        MOV     M,A
        CMP     M
        CMA
        MOV     M,A
        INX     H
        JNZ     PROBED
        SHLD    RAM_TOP
        MOV     A,H
        CPI     RAM_LIMIT
        JNZ     PROBE
PROBED: LXI     H,T_SIGN_ON

; Prints the text at HL, up to a 00.
PUT_TEXT:
        MOV     A,M
        ORA     A
        RZ
        CALL    PUT_CHAR
        INX     H
        JMP     PUT_TEXT

DUMP:   CALL    NEED_NUMBER
        PUSH    H
        LXI     D,15
        DAD     D
        JNC     DUMP_LAST
        LXI     H,0FFFFH
DUMP_LAST:
        CPI     CR
        CNZ     LAST_NUMBER
        XCHG
        POP     H
DUMP_LINE:
        CALL    PUT_WORD
DUMP_BYTE:
        CALL    PUT_MEMORY
        MOV     A,L
        SUB     E
        MOV     A,H
        SBB     D
        JNC     END_LINE        ; that was the last
        INX     H
        MOV     A,L
        ANI     0FH
        JNZ     DUMP_BYTE
        CALL    NEW_LINE
        JMP     DUMP_LINE

; Each byte is stored as it is typed, and read back.
STORE:  CALL    NEED_NUMBER
        XCHG
STORE_NEXT:
        CPI     CR
        JZ      PROMPT
        CALL    GET_NUMBER
        JNC     PROMPT
        MOV     B,A
        MOV     A,L
        STAX    D
        LDAX    D
        CMP     L
        JNZ     REFUSE
        INX     D
        MOV     A,B
        JMP     STORE_NEXT

; The program's stack is at the top of RAM, and a final RET comes back here.
GO:     CALL    LAST_NUMBER
        XCHG
        LHLD    RAM_TOP
        SPHL
        LXI     H,DEBUG
        PUSH    H
        XCHG
        PCHL

LOAD:   CALL    GET_KEY
        CPI     CR
        JNZ     REFUSE
        JMP     INLD

EXAMINE:
        CALL    PUT_BLANK
        LHLD    POINTER
        CALL    PUT_WORD
        CALL    PUT_MEMORY
        INX     H
        SHLD    POINTER
        JMP     END_LINE

; A number that must be there, and must end the line.
LAST_NUMBER:
        CALL    NEED_NUMBER
        CPI     CR
        RZ
        JMP     REFUSE

NEED_NUMBER:
        CALL    GET_NUMBER
        RC
        JMP     REFUSE

; The last four digits of a hex number to HL, and the blank or CR after it to A. Carry is clear if
; the line ended before a digit came.
GET_NUMBER:
        LXI     H,0
        CALL    GET_KEY
        CPI     ' '
        JZ      GET_NUMBER
        CPI     CR
        RZ
NEXT_DIGIT:
        SUI     '0'
        CPI     10
        JC      ADD_DIGIT
        SUI     'A'-'0'
        CPI     6
        JNC     REFUSE
        ADI     10
ADD_DIGIT:
        DAD     H
        DAD     H
        DAD     H
        DAD     H
        ORA     L
        MOV     L,A
        CALL    GET_KEY
        CPI     ' '
        STC
        RZ
        CPI     CR
        JNZ     NEXT_DIGIT
        STC
        RET

; A key to A, echoed, in upper case, and with a comma as a blank. NUL and LF are passed over. Any
; other control character but CR is not echoed, and no command accepts it.
GET_KEY:
        CALL    READ_KEY
        JZ      GET_KEY
        CPI     LF
        JZ      GET_KEY
        CPI     CR
        JZ      END_OF_INPUT
        CPI     ' '
        RC
        CPI     RUBOUT
        RZ
        CALL    PUT_CHAR
        CPI     ','
        JZ      AS_BLANK
        CPI     'a'
        RC
        SUI     'a'-'A'
        RET
AS_BLANK:
        MVI     A,' '
        RET
END_OF_INPUT:
        CALL    NEW_LINE
        MVI     A,CR
        RET

PUT_BLANK:
        MVI     A,' '
        JMP     PUT_CHAR

; Prints a blank and the byte at HL.
PUT_MEMORY:
        CALL    PUT_BLANK
        MOV     A,M
        JMP     PUT_BYTE

; Each prints in hex: HL, A, and A's low four bits.
PUT_WORD:
        MOV     A,H
        CALL    PUT_BYTE
        MOV     A,L
PUT_BYTE:
        PUSH    PSW
        RRC
        RRC
        RRC
        RRC
        CALL    PUT_DIGIT
        POP     PSW
PUT_DIGIT:
        ANI     0FH
        ADI     '0'
        CPI     '9'+1
        JC      PUT_CHAR
        ADI     'A'-'9'-1
        JMP     PUT_CHAR

T_SIGN_ON:
        DB      'KIT77 DEBUG FOR THE ID-7000',CR,LF
        DB      'D DUMP  S STORE  G GO  L LOAD  / EXAMINE',0
T_REPORT:
        DB      CR,LF,'* ',0

        ASSERT  $ LE 0F400H
