; flags:
	CPU	6800
#defcont X
	DB	'A\n'
	DB	-1 DUP (0)
	SCALL	1
	DB	0x_
K	EQU	1
	DB	STATES(K,K)
	* NOP
	.COMMENT
