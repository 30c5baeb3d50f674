; flags:
	JMP	LOST
	IF	0
LOST:	NOP
