; flags:
	NOP
	INCLUDE	ends.inc
	MVI	A,1
	RET
