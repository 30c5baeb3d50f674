* kit77: cpu=6800
* The 8080 benchmark's work, done on the 6800: a generator, a sieve, a CRC,
* multiplication and division, a sort, decimal sums and recursion.
* It needs only RAM, and ends at WAI with the 8080 program's three results
* in the first six bytes of memory: 04 04, 0A 18 and 93 83.

ROUNDS  EQU   320
BUF     EQU   $1000        2048 random bytes
BUFEND  EQU   BUF+2048
SRT     EQU   $1800        256 bytes to sort, in one page
FLAGS   EQU   $2000        the sieve
SIZE    EQU   8192
STACK   EQU   $4FFF

        ORG   0
NPRIME  RMB   2
NFIB    RMB   2
SUM     RMB   2
SEED    RMB   2
LEFT    RMB   2            rounds to go
P       RMB   2            P, Q, R and N are each routine's own
Q       RMB   2
R       RMB   2
N       RMB   1

        ORG   $100
START   LDS   #STACK
        LDX   #0
        STX   SUM
        INX
        STX   SEED
        LDX   #ROUNDS
ROUND   STX   LEFT
        JSR   FILL
        BSR   SIEVE
        BSR   MIX
        JSR   CRC
        BSR   MIX
        JSR   MULDIV
        JSR   SORT
        JSR   BCD
        BSR   MIX
        LDAB  #18
        JSR   FIB
        STAA  NFIB
        STAB  NFIB+1
        BSR   MIX
        LDX   LEFT
        DEX
        BNE   ROUND
        WAI

* SUM = 33*SUM + A:B.  Keeps X.
MIX     ADDB  SUM+1
        ADCA  SUM
        PSHA
        LDAA  #5
MIX1    ASL   SUM+1
        ROL   SUM
        DECA
        BNE   MIX1
        PULA
        ADDB  SUM+1
        ADCA  SUM
        STAA  SUM
        STAB  SUM+1
        RTS

* NPRIME = A:B = the number of primes below SIZE.
SIEVE   LDX   #FLAGS
        LDAA  #1
SIEV1   STAA  0,X
        INX
        CPX   #FLAGS+SIZE
        BNE   SIEV1
        CLR   NPRIME
        CLR   NPRIME+1
        LDX   #FLAGS+2
SIEV2   TST   0,X
        BEQ   SIEV5
        STX   P            the prime's flag
        LDX   NPRIME
        INX
        STX   NPRIME
        LDAA  P
        LDAB  P+1
SIEV3   ADDB  P+1
        ADCA  P
        SUBA  #FLAGS/256
        CMPA  #(FLAGS+SIZE)/256
        BCC   SIEV4
        STAA  Q
        STAB  Q+1
        LDX   Q
        CLR   0,X
        BRA   SIEV3
SIEV4   LDX   P
SIEV5   INX
        CPX   #FLAGS+SIZE
        BNE   SIEV2
        LDAA  NPRIME
        LDAB  NPRIME+1
        RTS

* Fills BUF.  SEED starts with SUM added, then becomes 5*SEED + 13849 for
* each byte, which is the exclusive or of its two halves.
FILL    LDAA  SEED
        LDAB  SEED+1
        ADDB  SUM+1
        ADCA  SUM
        STAA  SEED
        STAB  SEED+1
        LDX   #BUF
FILL1   LDAA  SEED
        ASLB
        ROLA
        ASLB
        ROLA
        ADDB  SEED+1
        ADCA  SEED
        ADDB  #$19
        ADCA  #$36
        STAA  SEED
        STAB  SEED+1
        EORA  SEED+1
        STAA  0,X
        INX
        CPX   #BUFEND
        BNE   FILL1
        RTS

* A:B = the CRC-16 of BUF (polynomial $1021, start $FFFF), bit by bit.
CRC     LDAA  #$FF
        TAB
        LDX   #BUF
CRC1    EORA  0,X
        STX   P
        LDX   #8
CRC2    ASLB
        ROLA
        BCC   CRC3
        EORA  #$10
        EORB  #$21
CRC3    DEX
        BNE   CRC2
        LDX   P
        INX
        CPX   #BUFEND
        BNE   CRC1
        RTS

* For each pair of words U, V in BUF, low byte first: divides U*V by
* (V and $3FF) or 1, and mixes in the remainder and the quotient.
MULDIV  LDX   #BUF
MULD1   STX   R
        LDAA  1,X
        STAA  P
        LDAA  0,X
        STAA  P+1
        LDAA  3,X
        STAA  Q
        LDAA  2,X
        STAA  Q+1
        BSR   MUL
        STAA  P
        STAB  P+1
        LDAA  Q
        ANDA  #3
        STAA  Q
        LDAA  Q+1
        ORAA  #1
        STAA  Q+1
        BSR   DIV
        JSR   MIX
        LDAA  P
        LDAB  P+1
        JSR   MIX
        LDX   R
        INX
        INX
        INX
        INX
        CPX   #BUFEND
        BNE   MULD1
        RTS

* A:B = P*Q.
MUL     CLRA
        CLRB
        LDX   #16
MUL1    ASLB
        ROLA
        ASL   P+1
        ROL   P
        BCC   MUL2
        ADDB  Q+1
        ADCA  Q
MUL2    DEX
        BNE   MUL1
        RTS

* P = P/Q, and A:B = the remainder.
DIV     CLRA
        CLRB
        LDX   #16
DIV1    ASL   P+1
        ROL   P
        ROLB
        ROLA
        SUBB  Q+1
        SBCA  Q
        BCC   DIV2
        ADDB  Q+1
        ADCA  Q
        BRA   DIV3
DIV2    INC   P+1
DIV3    DEX
        BNE   DIV1
        RTS

* Sorts the first 256 bytes of BUF into SRT by insertion, and mixes in
* every word.
SORT    LDX   #BUF
        STX   P
        LDX   #SRT
        STX   Q
SORT1   LDX   P
        LDAA  0,X
        LDX   Q
SORT2   CPX   #SRT
        BEQ   SORT4
        DEX
        LDAB  0,X
        CBA
        BCC   SORT3
        STAB  1,X
        BRA   SORT2
SORT3   INX
SORT4   STAA  0,X
        INC   P+1
        INC   Q+1
        BNE   SORT1
        LDX   #SRT
SORT5   LDAB  0,X
        LDAA  1,X
        JSR   MIX
        INX
        INX
        CPX   #SRT+256
        BNE   SORT5
        RTS

* A:B = the four-digit decimal sum of (byte and $77) over BUF.
BCD     LDX   #BUF
        CLRB
        CLR   N
BCD1    LDAA  0,X
        ANDA  #$77
        ABA
        DAA
        TAB
        LDAA  N
        ADCA  #0
        DAA
        STAA  N
        INX
        CPX   #BUFEND
        BNE   BCD1
        RTS

* A:B = Fibonacci(B), by recursion.
FIB     CLRA
        CMPB  #2
        BCS   FIB1
        DECB
        PSHB
        BSR   FIB
        PSHB
        PSHA
        TSX
        LDAB  2,X
        DECB
        BSR   FIB
        TSX
        ADDB  1,X
        ADCA  0,X
        INS
        INS
        INS
FIB1    RTS

        END   START
