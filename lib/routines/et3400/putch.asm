* PUTCH: shows the character in A on the next digit, as well as seven segments can. After the sixth
* digit, or after a CR, it starts again from the left.
* Changes: CC
*
* Digits, letters in either case and the minus sign have shapes. Any other character is a blank, and
* a control code shows nothing.
* kit77: board=et3400 dialect=motorola

        XDEF    PUTCH

        PSCT
CR      EQU     $0D
RIGHT   EQU     $10             ; DIGADD's low byte is less than this past the last digit
DASH    EQU     $01

PUTCH   PSHA
        CMPA    #CR
        BEQ     HOME
        CMPA    #$20
        BCS     DONE
        PSHA
        LDAA    DIGADD+1
        CMPA    #RIGHT
        PULA
        BCC     SHOW
        JSR     REDIS
SHOW    SUBA    #'0
        CMPA    #10
        BCC     OTHER
        JSR     OUTHEX
DONE    PULA
        RTS
HOME    JSR     REDIS
        BRA     DONE

OTHER   STX     T0
        LDX     #SHAPES
        CMPA    #'--'0
        BEQ     FOUND
        ADDA    #'0
        ANDA    #$DF            ; upper case
        SUBA    #'A-1
        DEX                     ; a blank
        CMPA    #26
        BHI     FOUND
        TSTA
        BEQ     FOUND
        INX
SEEK    INX
        DECA
        BNE     SEEK
FOUND   LDAA    0,X
        JSR     OUT0
        BRA     DONE

        FCB     0
SHAPES  FCB     DASH
        FCB     $77,$1F,$4E,$3D,$4F,$47,$5E,$37,$06,$3C,$57,$0E,$55 ; A to M
        FCB     $15,$1D,$67,$73,$05,$5B,$0F,$3E,$1C,$2B,$37,$3B,$6D ; N to Z

        END
