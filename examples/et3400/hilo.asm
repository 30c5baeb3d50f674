; kit77: board=et3400
; Hi-Lo: find the trainer's number, from 00 to 99.
;
; Press any key at PLAy, and then key two digits for each guess. The answer is HI or Lo, or at last
; "In" and the number of guesses. Any key starts another game.

POINT   EQU     $80             ; ends a string; as a seventh digit it is not seen

        ORG     0
START   JSR     OUTSTO
        FCB     $67,$0E,$77,$3B,0,0,POINT ; PLAy
        CLRB

; The number is as far as B has counted when the player presses a key.
GAME    BSR     SPIN
        BCS     GAME            ; the last key is still down
WAIT    BSR     SPIN
        BCC     WAIT
        CLR     TRIES
        JSR     OUTSTO
        FCB     $08,$08,0,0,0,0,POINT ; __

GUESS   LDAA    TRIES
        ADDA    #1
        DAA
        STAA    TRIES
        JSR     REDIS
        JSR     IHB
        CBA                     ; decimal numbers compare as binary ones do
        BEQ     FOUND
        BHI     HIGH
        JSR     OUTSTR
        FCB     0,0,$0E,$1D,POINT ; Lo
        BRA     GUESS
HIGH    JSR     OUTSTR
        FCB     0,0,$37,$30,POINT ; HI
        BRA     GUESS

FOUND   JSR     OUTSTR
        FCB     $30,$15+POINT   ; In.
        LDAA    TRIES
        JSR     OUTBYT
        BRA     GAME

; Counts B on in decimal, and sets C if a key is down.
SPIN    TBA
        ADDA    #1
        DAA
        TAB
        JMP     ENCODE

TRIES   RMB     1
        END     START
