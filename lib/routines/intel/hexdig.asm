; HEXDIG: turns the low four bits of A into a hex digit, in upper case.
; Changes: A F
; kit77: cpu=8080 dialect=intel

        PUBLIC  HEXDIG

        CSEG
HEXDIG: ANI     0FH
        ADI     '0'
        CPI     '9'+1
        RC
        ADI     'A'-'9'-1
        RET

        END
