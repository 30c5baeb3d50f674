; The cassette routines, and the horn that lies among them.
;
; A record is a leader of SYNs, STX, type, number, count, entry, address, the data and a CRC. Words
; have their high byte first. Every wait for the tape goes through TPXIT, so * always gets out.

LEADER  EQU     32              ; SYNs written
LEAST.LEADER EQU 10             ; SYNs needed
LAST.RECORD EQU 200Q            ; in the type
FIRST.RECORD EQU RT.MI*256 + 1  ; the type and the number
POLYNOMIAL EQU  8005H

BAD.CRC EQU     1               ; odd, so that # may pass over it
BAD.RECORD EQU  2

; Reads a word into HL. Changes A and F.
READ.WORD:
        CALL    RNP
        MOV     L,A
        RET

; Points HL at the saved PC. Changes F and BC.
FIND.PC:
        LHLD    REGPTR
        LXI     B,FRAME.PC
        DAD     B
        RET

; Reads a word into the saved PC. Keeps only DE.
READ.ENTRY:
        CALL    READ.WORD
        PUSH    H
        CALL    FIND.PC
        POP     B
        MOV     M,C
        INX     H
        MOV     M,B
        RET

; Writes the saved PC. Keeps only DE.
WRITE.ENTRY:
        CALL    FIND.PC
        MOV     A,M
        INX     H
        MOV     H,M
        MOV     L,A
        JMP     WNP

; Writes a leader and STX, and starts the CRC. Keeps C and DE.
WRITE.LEADER:
        MVI     B,LEADER
        MVI     A,A.SYN
WRITE.SYN:
        CALL    WNB
        DCR     B
        JNZ     WRITE.SYN
        MVI     A,A.STX
        CALL    WNB
        LXI     H,0
        SHLD    CRCSUM
        RET

; The LOAD key.
        ASSERT  $ <= 01B1H
        ORG     01B1H
RMEM:   LXI     H,TPABT
        SHLD    TPERRX

; Loads the records of a memory image. BC is minus the type and number that must come next.
        ASSERT  $ = 01B7H
LOAD:   LXI     B,-FIRST.RECORD
LOAD1:  CALL    SRS
        MOV     L,A
        XCHG                    ; DE = the count, HL = the type and number
        PUSH    B
        MOV     A,H
        PUSH    PSW
        ANI     LAST.RECORD-1
        MOV     H,A
        DAD     B
        MOV     A,L
        ORA     H
        MVI     A,BAD.RECORD
        JNZ     TPERR
        CALL    READ.ENTRY
        JMP     LOADREC

; The rest of a record. DE = the count; the stack holds the type, over LOAD's BC.
        ASSERT  $ <= 01DBH
        ORG     01DBH
LOADREC:
        CALL    READ.WORD
        SHLD    START
LOAD2:  CALL    RNB
        MOV     M,A
        SHLD    ABUSS
        DCX     D
        INX     H
        MOV     A,E
        ORA     D
        JNZ     LOAD2
        CALL    CTC
        POP     PSW
        POP     B
        DCX     B
        ORA     A
        JP      LOAD1           ; not the last record
        JMP     TFT

; The DUMP key.
        ASSERT  $ = 01FCH
WMEM:   LXI     H,TPABT
        SHLD    TPERRX

; Writes memory from (START) through (ABUSS) as one record.
        ASSERT  $ = 0202H
DUMP:   MVI     A,UCI.TE
        OUT     OP.TPC
        CALL    WRITE.LEADER
        LXI     H,LAST.RECORD*256 + FIRST.RECORD
        CALL    WNP
        LHLD    START
        XCHG
        LHLD    ABUSS
        MOV     A,L
        SUB     E
        MOV     L,A
        MOV     A,H
        SBB     D
        MOV     H,A
        INX     H
        CALL    WNP
        XCHG                    ; DE = the count
        CALL    WRITE.ENTRY
        LHLD    START
        JMP     DUMPREC

; The rest of a record. HL = the address, DE = the count. Keeps BC.
        ASSERT  $ <= 0241H
        ORG     0241H
DUMPREC:
        CALL    WNP
DUMP1:  MOV     A,M
        CALL    WNB
        SHLD    ABUSS
        DCX     D
        INX     H
        MOV     A,E
        ORA     D
        JNZ     DUMP1
        LHLD    CRCSUM
        CALL    WNP
        CALL    WNP             ; again, to push the first out of the 8251

; Stops the tape, and sounds the alarm. Changes A and F.
        ASSERT  $ = 025BH
TFT:    XRA     A
        OUT     OP.TPC

        ASSERT  $ = 025EH
ALARM:  MVI     A,200/2

; Inverts the speaker for A ticks. Changes A and F, and clears the carry.
        ASSERT  $ = 0260H
HORN:   PUSH    H
        PUSH    B
        LXI     H,CTLFLG
        MOV     B,A
        MOV     C,M
        MOV     A,C
        XRI     CB.SPK
        MOV     M,A
        MOV     A,B
        CALL    PAUSE
        MOV     A,M             ; the other bits may have changed meanwhile
        XRA     C
        ANI     CB.SPK
        XRA     M
        MOV     M,A
        POP     B
        POP     H
        RET

; Reads a record's CRC, which brings the sum of a good one to 0. Changes A, F, B and HL.
        ASSERT  $ <= 027AH
        ORG     027AH
CTC:    CALL    RNP
        LHLD    CRCSUM
        MOV     A,L
        ORA     H
        RZ
        MVI     A,BAD.CRC

; Shows error A and beeps on and off, until * is pressed, or # if A is odd. Changes A, F and B.
        ASSERT  $ = 0285H
TPERR:  MOV     B,A
        STA     ABUSS
        CALL    TFT
TPERR1: LDA     TICCNT+1
        RRC
        CC      ALARM
        CALL    TPXIT
        IN      IP.PAD
        CPI     PAD.MEM
        JNZ     TPERR1
        MOV     A,B
        RRC
        JNC     TPERR1
        RET

; Where * leads from the LOAD and DUMP keys.
        ASSERT  $ <= 02A4H
        ORG     02A4H
TPABT:  XRA     A
        OUT     OP.TPC
        JMP     ERROR

; Gives the tape's status in A, or goes to (TPERRX) if * is down. Changes F.
        ASSERT  $ = 02AAH
TPXIT:  IN      IP.PAD
        XRI     PAD.CANCEL
        IN      IP.TPC
        RNZ
        LHLD    TPERRX

        ASSERT  $ = 02B4H
.PCHL:  PCHL

; Finds the next record. Out: D = its type, E = its number, H and A = its count. Changes F and L.
        ASSERT  $ = 02B5H
SRS:    LXI     H,8000H SHR LEAST.LEADER
SRS1:   DAD     H               ; after enough SYNs the bit is gone, however many more there are
        CALL    RNB
        CPI     A.SYN
        JZ      SRS1
        XRI     A.STX
        ORA     H
        ORA     L
        JNZ     SRS
        SHLD    CRCSUM
        CALL    RNP
        MOV     D,H
        MOV     E,A
        JMP     RNP

; Reads a byte into H, and another into A. Changes F.
        ASSERT  $ <= 02D5H
        ORG     02D5H
RNP:    CALL    RNB
        MOV     H,A

; Runs the deck, and reads a byte into A and the CRC. Changes F.
        ASSERT  $ = 02D9H
RNB:    MVI     A,UCI.RO+UCI.ER+UCI.RE
        OUT     OP.TPC
RNB1:   CALL    TPXIT
        ANI     USR.RXR
        JZ      RNB1
        IN      IP.TPD

; Adds the byte in A to CRCSUM. Changes F.
        ASSERT  $ = 02E7H
CRC:    PUSH    H
        PUSH    B
        MOV     C,A
        LHLD    CRCSUM
        XRA     H
        MOV     H,A
        MVI     B,8
CRC1:   DAD     H
        JNC     CRC2
        MOV     A,H
        XRI     HIGH POLYNOMIAL
        MOV     H,A
        MOV     A,L
        XRI     LOW POLYNOMIAL
        MOV     L,A
CRC2:   DCR     B
        JNZ     CRC1
        SHLD    CRCSUM
        MOV     A,C
        POP     B
        POP     H
        RET

; Writes H, and then L. Changes A and F.
        ASSERT  $ <= 030FH
        ORG     030FH
WNP:    MOV     A,H
        CALL    WNB
        MOV     A,L

; Runs the recorder, and writes A to the tape and the CRC. Changes F.
        ASSERT  $ = 0314H
WNB:    PUSH    PSW
WNB1:   CALL    TPXIT
        RRC                     ; USR.TXR
        JNC     WNB1
        MVI     A,UCI.ER+UCI.TE
        OUT     OP.TPC
        POP     PSW
        OUT     OP.TPD
        JMP     CRC
