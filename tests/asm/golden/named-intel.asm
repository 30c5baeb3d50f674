; flags: --dialect intel
A$B:	DS	LATER
Q	MACRO	X
	ENDM
	Q	1 2
	Q	'a,b'
	DS	LATER
LATER	EQU	1
