; PUTCH: prints the character in A on the H8-5's console.
; Changes: F
;
; The monitor does not set up the console's 8251, and the chip cannot be asked whether a program
; has. So it is set up only when it fails to take a character. That respects a program's own setup,
; needs no RAM, and still works after a reset.
; kit77: board=h8 dialect=intel

        PUBLIC  PUTCH

        CSEG
TXRDY   EQU     01H
RESET   EQU     40H
MODE    EQU     4EH             ; 8 bits, no parity, 1 stop bit, clock / 16
ENABLE  EQU     15H             ; transmit and receive, with no interrupt
POLLS   EQU     5000            ; 0.12 s, longer than a character at 110 baud

PUTCH:  PUSH    B
        PUSH    PSW
        CALL    READY
        POP     PSW
        PUSH    PSW
        OUT     CON.DAT
        CALL    READY
        JNZ     SENT
        XRA     A               ; whatever the 8251 awaits, it then awaits a command
        OUT     CON.CTL
        OUT     CON.CTL
        OUT     CON.CTL
        MVI     A,RESET
        OUT     CON.CTL
        MVI     A,MODE
        OUT     CON.CTL
        MVI     A,ENABLE
        OUT     CON.CTL
        POP     PSW
        PUSH    PSW
        OUT     CON.DAT
SENT:   POP     PSW
        POP     B
        RET

; Waits for room to send. Returns Z if none comes.
READY:  LXI     B,POLLS
POLL:   IN      CON.CTL
        ANI     TXRDY
        RNZ
        DCX     B
        MOV     A,B
        ORA     C
        JNZ     POLL
        RET

        END
