; Writes memory to tape, in Byte or Polyphase.
; kit77: board=poly88
;
; It lives in the processor card's RAM, so it can save all the rest. It asks for the mode, a name,
; the first and last addresses, and where to start; with a bare Return for that, the tape only
; loads. Start the recorder before the last Return.

CR      EQU     0DH
SYNC    EQU     0E6H
SOH     EQU     01H
TXRDY   EQU     01H             ; in the 8251's status
TXEMPTY EQU     04H
WRITING EQU     21H             ; its command: transmitter and write motor on
ENDTYPE EQU     2               ; the types of record after 0, which is binary
RUNTYPE EQU     3

        ORG     0C6AH           ; just past the monitor's cells
DUMPER: CALL    CLEAR
MODE:   CALL    ASK
        DB      'B or P? ',0
        CALL    LCFLD
        CALL    WH1
        CPI     'P'
        JZ      POLY
        CPI     'B'
        JNZ     MODE
        CALL    SETUP
        DB      06H,0AAH,40H,0CEH,0
        MVI     A,32            ; about a second of leader, in either mode
        JMP     NAME
POLY:   CALL    SETUP
        DB      05H,0AAH,40H,0CH,SYNC,SYNC,0
        MVI     A,255

; The header is built in the loader's cells, from RNAME to RTYPE.
NAME:   STA     LEADER
        CALL    ASK
        DB      'Name? ',0
        LXI     H,RNAME
        MVI     B,8
LETTER: CALL    WH0
        CPI     CR
        JZ      PAD
        CALL    WH1
        MOV     M,A
        INX     H
        DCR     B
        JNZ     LETTER
        CALL    WH0             ; the Return after a full name
        JMP     RANGE
PAD:    MVI     M,' '
        INX     H
        DCR     B
        JNZ     PAD

RANGE:  CALL    ASK
        DB      'First,last,start? ',0
        CALL    NUMBER
        SHLD    RADR
        CALL    NUMBER
        XCHG
        MOV     A,B
        LXI     H,0
        MOV     C,L
        CPI     CR
        CNZ     NUMBER
        PUSH    H               ; the start
        PUSH    B               ; C is 0 if there is none
        LXI     H,0
        SHLD    RRN
        XRA     A
        STA     RTYPE

; DE is the last address. While it is 256 or more past RADR, another record is to come.
BLOCK:  LHLD    RADR
        MOV     A,E
        SUB     L
        MOV     C,A
        MOV     A,D
        SBB     H
        JZ      FINAL
        XRA     A
        CALL    RECORD
        SHLD    RADR
        JMP     BLOCK
FINAL:  MOV     A,C
        INR     A
        CALL    RECORD

        POP     B
        POP     H
        SHLD    RADR
        MVI     A,ENDTYPE
        INR     C
        DCR     C
        JZ      CLOSE
        MVI     A,RUNTYPE
CLOSE:  STA     RTYPE
        MVI     A,1
        CALL    RECORD
        CALL    CROUT
        JMP     START

; Writes a record of A bytes (0 is 256) from RADR, and leaves HL past them. Keeps DE.
; An idle transmitter interrupts for as long as it is on, so it is polled with interrupts off.
RECORD: STA     RLEN
        MVI     A,'.'
        CALL    WH1
        DI
        MVI     A,WRITING
        OUT     USCTL
        LDA     LEADER
        MOV     C,A
LEAD:   MVI     A,SYNC
        CALL    SEND
        DCR     C
        JNZ     LEAD
        MVI     A,SOH
        CALL    SEND
        LHLD    RRN
        PUSH    H
        LXI     H,RNAME
        MVI     C,RTYPE+1-RNAME
        CALL    FIELD
        POP     H
        INX     H
        SHLD    RRN
        LHLD    RADR
        LDA     RLEN
        MOV     C,A
        CALL    FIELD
        CALL    SEND            ; a spare byte, for the motor to stop in
DRAIN:  IN      USSTAT
        ANI     TXEMPTY
        JZ      DRAIN
        XRA     A
        OUT     USCTL
        EI
        RET

; Sends C bytes from HL, and then the byte that makes their sum 0.
FIELD:  MVI     B,0
ADDUP:  MOV     A,B
        SUB     M
        MOV     B,A
        MOV     A,M
        CALL    SEND
        INX     H
        DCR     C
        JNZ     ADDUP
        MOV     A,B

SEND:   PUSH    PSW
BUSY:   IN      USSTAT
        ANI     TXRDY
        JZ      BUSY
        POP     PSW
        OUT     USDATA
        RET

; Reads a hex number as HEXC does, and echoes the comma or the Return after it.
NUMBER: CALL    HEXC
        JC      WH1
        RET

; Starts a line with the text after the call.
ASK:    CALL    CROUT
        POP     H
SHOW:   MOV     A,M
        INX     H
        CALL    WH1             ; which ignores the 0
        ORA     A
        JNZ     SHOW
        PCHL

LEADER: DS      1               ; how many sync bytes

        ASSERT  $ LE 0DC0H      ; the stack comes down from 0DFFH
        END     DUMPER
