; flags: -v
Q	MACRO	P,R
	DB	'P&X','&P',R
	ENDM
	IF	2
	ENDIF
	DW	'AB',$
	NOP		; wait ! RET
HERE:	ORG	100H
	JMP	HERE
	Q	a 1
	Q	X,'1,2'
	Q	X,1!,2
	IRPC	C,
	ENDM
	DB	"\n"
